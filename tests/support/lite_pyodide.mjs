// Runs lite_script.py in Pyodide. Arguments: Pyodide's folder, and that file. The request is on stdin.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { pathToFileURL } from "node:url";

const [folder, script] = process.argv.slice(2);
const { loadPyodide } = await import(pathToFileURL(join(folder, "pyodide.mjs")));
const pyodide = await loadPyodide({ indexURL: folder });
await pyodide.loadPackage(["numpy", "scipy"], { messageCallback: () => {} });
pyodide.FS.writeFile("lite_script.py", readFileSync(script));
const request = await text(process.stdin);
const answer = await pyodide.pyimport("lite_script").run(request);
process.stdout.write(`${answer}\n`, () => process.exit());
