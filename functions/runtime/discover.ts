import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseTree, type IEnum } from "custom-functions-metadata";
import type { Declaration } from "./types";

const FUNCTIONS_FOLDER = dirname(dirname(fileURLToPath(import.meta.url)));

export interface Found extends Declaration {
  file: string;
  exportName: string;
}

export interface Discovery {
  functions: Found[];
  enums: IEnum[];
}

/** The anchor of a function's heading, by GitHub's rule, so that one link works there and in the help page. */
export function helpAnchor(id: string): string {
  return `xg${id.toLowerCase().replaceAll(".", "")}`;
}

/** Reads every `@customfunction` in the folder's own files. Runs in Node only. Throws with all the faults it finds. */
export function discover(folder: string = FUNCTIONS_FOLDER): Discovery {
  const files = readdirSync(folder).filter((name) => name.endsWith(".ts"));
  const faults: string[] = [];
  const found = files.sort().map((name) => readFile(join(folder, name), (fault) => faults.push(`${name}: ${fault}`)));
  const functions = found.flatMap((file) => file.functions);
  const enums = found.flatMap((file) => file.enums);
  for (const ids of [functions.map(({ metadata }) => metadata.id), enums.map(({ id }) => id)])
    faults.push(...ids.filter((id, i) => ids.indexOf(id) < i).map((id) => `${id} is declared more than once.`));
  if (faults.length) throw new Error(`The worksheet functions have faults:\n${faults.join("\n")}`);
  return { functions, enums };
}

function readFile(file: string, report: (fault: string) => void): Discovery {
  const source = readFileSync(file, "utf8");
  const comments = source.match(/\/\*\*[^]*?\*\//g)?.filter((comment) => /@customfunction\b/i.test(comment)) ?? [];
  if (!comments.length) return { functions: [], enums: [] };

  const parsed = parseTree(source, file);
  parsed.extras.flatMap(({ errors }) => errors).forEach(report);
  if (parsed.functions.length !== comments.length)
    report("a @customfunction was skipped. Each must sit on a top-level `export function`, not on an arrow function.");

  const functions = parsed.functions.map((metadata, i): Found => {
    const { id, name, description, parameters, options } = metadata;
    const exportName = parsed.associate[i].functionName;
    if (!new RegExp(`^export (async )?function ${exportName}\\b`, "m").test(source)) report(`${id} is not exported.`);
    if (id !== name || id.length < 3) report(`${id} needs an id of three characters or more, and the same name.`);
    if (typeof description !== "string") report(`${id} needs a description in plain text.`);
    return {
      file,
      exportName,
      example: exampleIn(comments[i] ?? ""),
      fansOut: options?.cancelable === true,
      metadata: {
        ...metadata,
        description: unwrap(String(description)),
        parameters: parameters.map((parameter) => ({ ...parameter, description: unwrap(parameter.description ?? "") })),
        helpUrl: `help.html#${helpAnchor(id)}`,
        // Any call may run over its budget and move to a worker.
        options: { ...options, cancelable: true },
      },
    };
  });
  return { functions, enums: parsed.enums };
}

function exampleIn(comment: string): string {
  const text = comment.slice(0, -2).replace(/^\s*\* ?/gm, "");
  return unwrap(text.match(/@example\b([^]*?)(?=\n@|$)/)?.[1] ?? "");
}

/** Joins the lines that were broken only to fit the source. Paragraphs and list items keep their breaks. */
function unwrap(text: string): string {
  return text.trim().replace(/([^\r\n])\r?\n(?!\r?\n|\s*- ) */g, "$1 ");
}
