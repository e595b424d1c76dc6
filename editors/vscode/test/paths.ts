import * as path from "node:path";

export const EXTENSION = path.join(__dirname, "..");
export const ROOT = path.join(EXTENSION, "..", "..");
export const EXAMPLES = path.join(ROOT, "examples");
