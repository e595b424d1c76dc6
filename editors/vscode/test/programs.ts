import { execFileSync } from "node:child_process";
import * as path from "node:path";
import { ROOT } from "./paths";

/** PNET_SERVER, or else a debug build. */
export function pnetProgram(): string {
  if (process.env.PNET_SERVER) return process.env.PNET_SERVER;
  output("cargo", ["build", "--locked", "--workspace", "--bin", "pnet"]);
  return path.resolve(ROOT, process.env.CARGO_TARGET_DIR ?? "target", "debug", "pnet");
}

export function output(program: string, args: string[]): string {
  return execFileSync(program, args, {
    cwd: ROOT,
    encoding: "utf8",
    stdio: ["ignore", "pipe", "inherit"],
  }).trim();
}
