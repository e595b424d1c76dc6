import type { Finding, Firing, Picture } from "./protocol";

/** More firings of one transition than this are played as one step. */
const LONGEST_SINGLY = 4;

/** What the user has fired. Whether that is allowed is for the server to say. */
export class Game {
  fired: Firing[] = [];
  /** The finding whose witness is being played. */
  finding: Finding | undefined;
  steps: Firing[] = [];

  reset(finding?: Finding): void {
    this.fired = [];
    this.steps = [];
    this.finding = finding;
  }

  fire(transition: string): void {
    this.fired = [...this.fired, { transition, times: 1 }];
    this.finding = undefined;
    this.steps = [];
  }

  undo(): void {
    this.fired = this.fired.slice(0, -1);
  }

  /** Goes on along the witness. */
  advance(steps: number): void {
    if (this.finding) this.fired = this.steps.slice(0, this.fired.length + steps);
  }

  get stepsLeft(): number {
    return this.finding ? this.steps.length - this.fired.length : 0;
  }

  /** Drops what an edit has made impossible, and says what that was. */
  reconcile({ played, witness }: Picture): string | undefined {
    const lost = this.fired[played];
    this.fired = this.fired.slice(0, played);
    if (this.finding && !witness) {
      this.finding = undefined;
      return "That finding is gone, or not decided yet.";
    }
    this.steps = (witness?.trace ?? []).flatMap(({ transition, times }) =>
      times > LONGEST_SINGLY
        ? [{ transition, times }]
        : Array.from({ length: times }, () => ({ transition, times: 1 })),
    );
    return lost && `The game went back to before ${lost.transition}, which cannot fire there.`;
  }
}
