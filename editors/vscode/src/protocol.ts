// What passes between the server, the extension and the preview's page.

export interface Firing {
  transition: string;
  times: number;
}

/** What a trace shows. The code is that of a diagnostic, or `claim`. */
export interface Finding {
  code: string;
  place?: string;
  claim?: string;
}

interface Position {
  line: number;
  character: number;
}

export interface Range {
  start: Position;
  end: Position;
}

export type Verdict = "yes" | "no" | "unknown";

/** The parameters of the `pnet/status` notification. */
export interface Status {
  uri: string;
  version: number;
  state: "analysing" | "done" | "invalid" | "failed";
  /** False for a file that holds only modules. An older server does not send it. */
  hasNet?: boolean;
  structuralConflictNet: Verdict;
  conflictFree: Verdict;
  /** An older server sends neither this nor `claims`. */
  deadlockFree?: Verdict;
  /** Each `expect` that has been judged. A stale verdict is that on an older text. */
  claims?: { range: Range; verdict: Verdict; stale: boolean }[];
  runs: string | null;
}

/** A firing of a witness, or more than four of one transition in a row, as the game plays them. */
export interface TraceStep {
  number: string;
  firing: string;
  changes: string;
}

/** The answer to `pnet/preview`. A node's index is the `data-node` of its element. */
export interface Picture {
  svg: string;
  nodes: {
    name: string;
    /** What the picture calls it, if that is not its name. */
    label?: string | null;
    kind: "place" | "transition";
    enabled: boolean;
    range: Range | null;
  }[];
  /** Their elements are numbered on from those of the nodes. An older server sends none. */
  instances?: { name: string; folded: boolean; range: Range | null }[];
  /** The label of each transition, drawn or not, that differs from its name. */
  labels?: Record<string, string>;
  selected: string | null;
  played: number;
  stale: boolean;
  /** The text has an `@at`. */
  pinned?: boolean;
  notice: string | null;
  /** An older server sends no `steps`. */
  witness: { trace: Firing[]; message: string; steps?: TraceStep[] } | null;
  /** Where the finding has the game start, if that is not the initial marking. */
  start: string | null;
  /** That nothing can fire, or that the marking is final. */
  outcome: string | null;
}

export function labelOf({ labels = {} }: Picture, transition: string): string {
  return (Object.hasOwn(labels, transition) && labels[transition]) || transition;
}

/** The answer to `pnet/graph`. A marking's index is the `data-node` of its element. */
export interface Graph {
  svg: string;
  markings: { label: string; fired: Firing[] | null }[];
  notice: string | null;
}

/** The answer to `pnet/runList`. */
export interface RunList {
  above: string[];
  runs: { title: string; facts: string; fired: Firing[] }[];
  below: string[];
}

/** The answer to `pnet/move` and `pnet/clearPositions`. */
export interface Change {
  version: number;
  edits: { range: Range; newText: string }[];
  notice: string | null;
}

/** What is shown below the net. With the runs comes the process of what has fired. */
export type Detail = "process" | "graph" | "runs";

/** All that the page shows. */
export interface View {
  /** Another subject starts with a fresh camera. */
  subject: string;
  file: string;
  picture?: Picture;
  detail?: Detail;
  /** The SVG of the process. */
  process?: string;
  graph?: Graph;
  runs?: RunList;
  /** The index of the run that is being played. */
  run?: number;
  fired: Firing[];
  witness?: { message: string; step: number; steps: number };
  notices: string[];
}

/** What the page is sent. It has VS Code keep `boards`, which come back after a reload. */
export interface Update {
  view: View;
  boards: unknown;
}

/** `back` takes back a firing, and `undo` whatever was done last. */
export type Command =
  "back" | "reset" | "next" | "end" | "export" | "unpin" | "undo" | "redo" | "save" | "ready";
export type Action =
  | { type: Command }
  | { type: "toggle"; detail: Detail }
  | { type: "fire" | "select"; node: string }
  | { type: "move"; node: string; by: [number, number] }
  | { type: "jump"; fired: Firing[] }
  | { type: "step"; step: number }
  | { type: "play"; run: number }
  | { type: "fold" | "unfold" | "reveal"; instance: string };
