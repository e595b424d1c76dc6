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
  structuralConflictNet: Verdict;
  conflictFree: Verdict;
  /** An older server sends neither this nor `claims`. */
  deadlockFree?: Verdict;
  /** Each `expect` that has been judged. A stale verdict is that on an older text. */
  claims?: { range: Range; verdict: Verdict; stale: boolean }[];
  runs: string | null;
}

/** The answer to `pnet/preview`. A node's index is the `data-node` of its element. */
export interface Picture {
  svg: string;
  nodes: {
    name: string;
    kind: "place" | "transition";
    enabled: boolean;
    range: Range | null;
  }[];
  /** Their elements are numbered on from those of the nodes. An older server sends none. */
  instances?: { name: string; folded: boolean; range: Range | null }[];
  selected: string | null;
  played: number;
  stale: boolean;
  notice: string | null;
  witness: { trace: Firing[]; message: string } | null;
  /** Where the finding has the game start, if that is not the initial marking. */
  start: string | null;
  /** That nothing can fire, or that the marking is final. */
  outcome: string | null;
}

/** All that the page shows. */
export interface View {
  /** Another subject starts with a fresh camera. */
  subject: string;
  picture?: Picture;
  /** The SVG of the process, which then replaces the net. */
  process?: string;
  fired: Firing[];
  witness?: { message: string; step: number; steps: number };
  notices: string[];
}

export type Command = "undo" | "reset" | "next" | "end" | "process" | "save" | "ready";
export type Action =
  | { type: Command }
  | { type: "fire" | "select"; node: string }
  | { type: "fold" | "unfold" | "reveal"; instance: string };
