import { randomBytes } from "node:crypto";
import * as vscode from "vscode";

/** The preview's page. It holds none of the user's text, and may load only its own two files. */
export function page(webview: vscode.Webview, folder: vscode.Uri): string {
  const nonce = randomBytes(16).toString("hex");
  const file = (name: string): string =>
    webview.asWebviewUri(vscode.Uri.joinPath(folder, name)).toString();
  return `<!doctype html>
<html lang="en">
<head>
  <meta charset="utf-8">
  <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'nonce-${nonce}'; script-src 'nonce-${nonce}'; base-uri 'none'; form-action 'none'">
  <link rel="stylesheet" nonce="${nonce}" href="${file("preview.css")}">
  <title>Net</title>
</head>
<body>
  <nav aria-label="Picture">
    <strong id="file"></strong>
    <span role="group" aria-label="Token game">
      <button id="back" title="Take back the last firing (U)">Undo</button>
      <button id="reset" title="Go back to the initial marking (R)">Reset</button>
    </span>
    <span role="group" aria-label="Below the net">
      <button id="show-graph" title="Show the reachability graph (G)">Graph</button>
      <button id="show-runs" title="List the runs (L)">Runs</button>
      <button id="show-process" title="Show the process of what has fired (P)">Process</button>
    </span>
    <span role="group" aria-label="View">
      <button id="zoom-out" title="Zoom out (-)" aria-label="Zoom out">−</button>
      <button id="zoom-in" title="Zoom in (+)" aria-label="Zoom in">+</button>
      <button id="fit" title="Show the whole picture (0)">Fit</button>
      <button id="unpin" title="Remove every @at, and lay the net out anew">Unpin</button>
      <button id="export" title="Save the picture as SVG or TikZ">Export…</button>
    </span>
  </nav>
  <section id="witness" hidden>
    <p id="witness-text" role="status"></p>
    <span id="witness-step"></span>
    <button id="next" title="Fire the next transition (N)">Next</button>
    <button id="end" title="Go to the end (E)">End</button>
  </section>
  <div id="steps" role="group" aria-label="Steps" hidden></div>
  <p id="notice" role="status" hidden></p>
  <div id="empty" hidden>
    <p>The net grows here as you type. Start with a transition:</p>
    <p><code>transition brew: water + beans -&gt; coffee</code></p>
    <p>Or start from an example, with the command <b>pnet: New Net…</b></p>
  </div>
  <div id="panes">
    <main id="canvas" class="canvas" aria-label="Net"></main>
    <div id="divider" role="separator" aria-label="Size of the net" tabindex="0" hidden></div>
    <section id="detail" hidden>
      <p id="detail-notice" hidden></p>
      <div id="detail-panes">
        <div id="runs" role="group" aria-label="Runs" hidden></div>
        <div id="runs-divider" role="separator" aria-label="Size of the list of runs" tabindex="0" hidden></div>
        <div id="detail-canvas" class="canvas" role="group" aria-label="Graph or process" tabindex="0"></div>
      </div>
    </section>
  </div>
  <p id="outcome" role="status" hidden></p>
  <footer><span id="fired" role="status"></span><span id="legend"><i class="enabled"></i>enabled<i class="conflict"></i>conflict<i class="violation"></i>violation</span></footer>
  <script nonce="${nonce}" src="${file("preview.js")}"></script>
</body>
</html>`;
}
