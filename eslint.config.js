import js from "@eslint/js";
import { createTypeScriptImportResolver } from "eslint-import-resolver-typescript";
import { importX } from "eslint-plugin-import-x";
import globals from "globals";
import typescript from "typescript-eslint";
import { cycleSuspects } from "./scripts/cycle-suspects.js";

const TESTS = ["**/*.test.ts", "**/*.test-*.ts", "test/toolchain/monorepo/*.ts"];
const library = (...paths) => paths.map((path) => `./reference-impl/${path}`);

/** Imports run ext -> orm -> engine -> sql. */
const LAYERS = ["sql", "engine", "orm", "ext"];
const ENTRY_POINTS = library("index.ts", "adapter.ts", "soup.ts", "context.ts", "migrate.ts");

/** The floors of orm/, from the ground up. Values are imported from the same floor or a lower one. */
const ORM_FLOORS = [
  ["state", "evaluate"],
  ["attributes", "expressions"],
  ["mapping"],
  ["unit"],
  ["loading"],
  ["flush"],
  ["bulk"],
  ["query"],
  ["session"],
];

const ONLY_NODE = {
  regex: "^(?!\\.|node:)",
  message: "The library loads only Node's modules, and a driver on first use.",
};

const restrictImports = (folders, ...patterns) => ({
  files: folders.map((folder) => `${folder}/**/*.ts`),
  ignores: TESTS,
  rules: { "@typescript-eslint/no-restricted-imports": ["error", { patterns: [ONLY_NODE, ...patterns] }] },
});

const FLOOR_RULES = ORM_FLOORS.map((folders, at) =>
  restrictImports(
    folders.map((folder) => `reference-impl/orm/${folder}`),
    {
      regex: `^\\.\\./(${[...ORM_FLOORS.slice(at + 1).flat(), "index", "inspect"].join("|")})[/.]`,
      allowTypeImports: true,
      message: "Inside orm/, values are imported downwards only. docs/architecture.md gives the floors.",
    },
  ),
);

const DIRECTIONS = [
  ...LAYERS.map((layer, at) => ({
    target: library(layer),
    from: [...library(...LAYERS.slice(at + 1), "dialects", "adapter-kit", "adapter-kit.ts"), ...ENTRY_POINTS],
    message: "Imports run ext -> orm -> engine -> sql, and no layer knows a dialect or an entry point.",
  })),
  {
    target: library("migrate"),
    from: [...library("orm", "ext", "dialects", "adapter-kit", "adapter-kit.ts"), ...ENTRY_POINTS],
    message: "Migrations know tables and the engine, and no models or dialects.",
  },
  {
    target: library("sql", "engine", "orm"),
    from: library("migrate"),
    message: "Imports run migrate -> engine -> sql.",
  },
  ...["sqlite", "postgresql", "mysql"].map((dialect) => ({
    target: library(`dialects/${dialect}`),
    from: "./reference-impl",
    except: ["./adapter-kit.ts", `./dialects/${dialect}`],
    message: "A built-in dialect imports only what alkahest/adapter exports, through adapter-kit.ts.",
  })),
  {
    target: "./reference-impl",
    from: ["./dialect-matrix", "./cli", "./test", "./steps", "./fixtures", "./scripts", "./examples", "./bench"],
    message: "The library does not depend on the suite.",
  },
  {
    target: "./examples/adapters",
    from: "./reference-impl",
    except: ["./adapter.ts"],
    message: "An adapter imports only alkahest/adapter.",
  },
];

export default typescript.config(
  { ignores: ["dist", "coverage", "reports"] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    plugins: { "import-x": importX },
    settings: {
      "import-x/extensions": [".ts", ".js"],
      "import-x/parsers": { "@typescript-eslint/parser": [".ts"] },
      "import-x/resolver-next": [createTypeScriptImportResolver()],
    },
    rules: {
      eqeqeq: ["error", "always", { null: "ignore" }],
      // `arguments` is how a function with a fixed signature notices what it was given too many of.
      "prefer-rest-params": "off",
      "@typescript-eslint/no-unused-vars": [
        "error",
        { argsIgnorePattern: "^_", varsIgnorePattern: "^_", ignoreRestSiblings: true },
      ],
    },
  },
  {
    files: ["**/*.ts"],
    ignores: TESTS,
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      "import-x/no-restricted-paths": ["error", { zones: DIRECTIONS }],
      "@typescript-eslint/no-floating-promises": "error",
    },
  },
  cycleSuspects().map((file) => ({
    files: [file],
    rules: { "import-x/no-cycle": ["error", { ignoreExternal: true }] },
  })),
  restrictImports(["reference-impl"]),
  FLOOR_RULES,
);
