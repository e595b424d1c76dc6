import type { Finding, Firing, Picture } from "./protocol";

/** More firings of one transition than this are played as one step. */
const LONGEST_SINGLY = 4;

/** What the user has fired. Whether that is allowed is for the server to say. */
export class Game {
  fired: Firing[] = [];
  /** The finding whose witness is being played, or that gave the game its start. */
  finding: Finding | undefined;
  /** Whether the firings are those of the witness or the run. */
  isFollowing = false;
  steps: Firing[] = [];
  /** The index of the run that is being played. */
  run: number | undefined;
  private startsElsewhere = false;

  reset(finding?: Finding): void {
    this.fired = [];
    this.steps = [];
    this.finding = finding;
    this.isFollowing = finding !== undefined;
    this.startsElsewhere = false;
    this.run = undefined;
  }

  followRun(run: number, firings: Firing[]): void {
    this.reset();
    this.run = run;
    this.steps = singly(firings);
    this.isFollowing = true;
  }

  fire(transition: string): void {
    this.jump([...this.fired, { transition, times: 1 }]);
  }

  jump(firings: Firing[]): void {
    this.fired = singly(firings);
    this.run = undefined;
    if (!this.startsElsewhere) this.finding = undefined;
    this.isFollowing = false;
    this.steps = [];
  }

  undo(): void {
    this.fired = this.fired.slice(0, -1);
  }

  /** Goes on along the witness. */
  advance(steps: number): void {
    if (this.isFollowing) this.fired = this.steps.slice(0, this.fired.length + steps);
  }

  get stepsLeft(): number {
    return this.isFollowing ? this.steps.length - this.fired.length : 0;
  }

  /** Drops what an edit has made impossible, and says what that was. */
  reconcile({ played, witness, start }: Picture): string | undefined {
    const lost = this.fired[played];
    this.fired = this.fired.slice(0, played);
    if (this.finding && !witness) {
      // Firings from another start mean nothing from the initial marking.
      if (this.startsElsewhere) this.fired = [];
      this.finding = undefined;
      this.isFollowing = this.startsElsewhere = false;
      return "That finding is gone, or not decided yet.";
    }
    this.startsElsewhere = Boolean(start);
    if (this.run === undefined) this.steps = singly(witness?.trace ?? []);
    else if (lost) this.jump(this.fired);
    return lost && `The game went back to before ${lost.transition}, which cannot fire there.`;
  }
}

function singly(firings: Firing[]): Firing[] {
  return firings.flatMap(({ transition, times }) =>
    times > LONGEST_SINGLY
      ? [{ transition, times }]
      : Array.from({ length: times }, () => ({ transition, times: 1 })),
  );
}
