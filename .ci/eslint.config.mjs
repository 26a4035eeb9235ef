// .ci/javascript copies this file next to the packages that it imports.

import js from "@eslint/js";

export default [
  js.configs.recommended,
  {
    rules: {
      // tsc knows the browser's names, and reports any other.
      "no-undef": "off",
      "no-var": "error",
      "prefer-const": ["error", { destructuring: "all" }],
      "one-var": ["error", "never"],
      eqeqeq: "error",
    },
  },
];
