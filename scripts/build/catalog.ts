import { DEFAULT_SITE } from "../../cli/address";
import type { Discovery } from "../../functions/runtime/discover";

/** What functions/runtime/catalog.ts becomes in a bundle: the same map, from static imports. */
export function catalogSource({ functions }: Discovery): string {
  const imports = functions.map(
    ({ file, exportName }, i) => `import { ${exportName} as f${i} } from ${JSON.stringify(file)};`,
  );
  const entries = functions.map(({ metadata, example, fansOut }, i) => {
    return `["${metadata.id}", { ...${JSON.stringify({ metadata, example, fansOut })}, run: f${i} }]`;
  });
  return `${imports.join("\n")}\nexport const FUNCTIONS = new Map([${entries.join(",\n")}]);\n`;
}

/** The text of functions.json. */
export function functionsJson({ functions, enums }: Discovery): string {
  return JSON.stringify({
    allowCustomDataForDataTypeAny: true,
    functions: functions.map(({ metadata }) => ({
      ...metadata,
      helpUrl: `${DEFAULT_SITE}/${metadata.helpUrl}`,
      // Excel gives the arguments' addresses only to a function whose result is a matrix. One of 1 × 1 does not spill.
      result: { dimensionality: "matrix" },
      options: { ...metadata.options, requiresAddress: true, requiresParameterAddresses: true },
    })),
    enums: enums.length ? enums : undefined,
  });
}
