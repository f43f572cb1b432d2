import { createRequire } from "node:module";

// tools/setup.sh keeps the packages out of the sources.
const installed = createRequire(new URL("../../build/setup/node/", import.meta.url));

export default [
  installed("@eslint/js").configs.recommended,
  {
    languageOptions: { globals: { ...installed("globals").browser, JSROOT: "readonly" } },
    rules: {
      eqeqeq: ["error", "smart"],
      "no-eval": "error",
      "no-implied-eval": "error",
      "no-var": "error",
      "prefer-const": "error",
      // Names come from users and from the wire, so no string may ever be parsed as markup.
      "no-restricted-properties": [
        "error",
        ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({ property })),
      ],
    },
  },
];
