const js = require("@eslint/js");

// The page's scripts are joined into one, and tsc checks their names against the browser's.
module.exports = [js.configs.recommended, { languageOptions: { sourceType: "script" }, rules: { "no-undef": "off" } }];
