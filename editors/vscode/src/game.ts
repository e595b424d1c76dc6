import { type Finding, type Firing, type Picture, type RunList, labelOf } from "./protocol";

/** More firings of one transition than this are played as one step. */
const LONGEST_SINGLY = 4;

export type GameState = Pick<
  Game,
  "fired" | "finding" | "isFollowing" | "steps" | "run" | "startsElsewhere"
>;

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
  startsElsewhere = false;

  /** No list is changed in place, so it stays as it is. */
  state(): GameState {
    const { fired, finding, isFollowing, steps, run, startsElsewhere } = this;
    return { fired, finding, isFollowing, steps, run, startsElsewhere };
  }

  restore(state: GameState): void {
    Object.assign(this, { finding: undefined, run: undefined }, state);
  }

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

  back(): void {
    this.fired = this.fired.slice(0, -1);
  }

  /** Goes along the witness, on or back. */
  advance(steps: number): void {
    if (this.isFollowing) this.fired = this.steps.slice(0, this.fired.length + steps);
  }

  get stepsLeft(): number {
    return this.isFollowing ? this.steps.length - this.fired.length : 0;
  }

  /** Drops what an edit has made impossible, and says what that was. */
  reconcile(picture: Picture, isAnalysing: boolean): string | undefined {
    const { played, witness, start } = picture;
    // The analysis may yet come to the finding.
    if (this.finding && !witness && isAnalysing) return;
    const lost = this.fired[played];
    this.fired = this.fired.slice(0, played);
    if (this.finding && !witness) {
      // Firings from another start mean nothing from the initial marking.
      if (this.startsElsewhere) this.fired = [];
      this.finding = undefined;
      this.isFollowing = this.startsElsewhere = false;
      return "That finding is gone, or could not be decided.";
    }
    this.startsElsewhere = Boolean(start);
    if (this.run === undefined) this.steps = singly(witness?.trace ?? []);
    else if (lost) this.jump(this.fired);
    return (
      lost &&
      `The game went back to before ${labelOf(picture, lost.transition)}, which cannot fire there.`
    );
  }

  /** After an edit, the run's number may be that of another. */
  reconcileRuns({ runs }: RunList): void {
    if (this.run === undefined) return;
    const listed = singly(runs[this.run]?.fired ?? []);
    if (JSON.stringify(listed) !== JSON.stringify(this.steps)) this.jump(this.fired);
  }
}

function singly(firings: Firing[]): Firing[] {
  return firings.flatMap(({ transition, times }) =>
    times > LONGEST_SINGLY
      ? [{ transition, times }]
      : Array.from({ length: times }, () => ({ transition, times: 1 })),
  );
}
