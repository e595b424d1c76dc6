// What passes between the server, the extension and the preview's page.

export interface Firing {
  transition: string;
  times: number;
}

export interface Finding {
  code: string;
  place: string;
}

interface Position {
  line: number;
  character: number;
}

/** The answer to `pnet/preview`. A node's index is the `data-node` of its element. */
export interface Picture {
  svg: string;
  nodes: {
    name: string;
    kind: "place" | "transition";
    enabled: boolean;
    range: { start: Position; end: Position } | null;
  }[];
  selected: string | null;
  played: number;
  stale: boolean;
  notice: string | null;
  witness: { trace: Firing[]; message: string } | null;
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
export type Action = { type: Command } | { type: "fire" | "select"; node: string };
