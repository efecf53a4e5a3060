import js from "@eslint/js";
import ts from "typescript-eslint";

const asHtml = "A script's text must never be read as HTML.";

export default ts.config(
  js.configs.recommended,
  ts.configs.recommended,
  { files: ["tools/*"], languageOptions: { globals: { console: "readonly", process: "readonly" } } },
  {
    rules: {
      "no-restricted-properties": [
        "error",
        ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({ property, message: asHtml })),
      ],
    },
  },
);
