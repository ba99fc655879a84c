import { walk, type QueryUsage, type SqlFlavor, type SqlType, type tree } from "../../adapter-kit.js";
import { isAlwaysShort, sortNote, type SortKey } from "./long-sorts.js";

/** These keep the length of their first argument, or shorten it. */
const NO_LONGER = new Set(["lower", "upper", "trim", "substr"]);
/** Any other function may have an effect, so a select that gives its value is not run twice. */
const WITHOUT_EFFECT = new Set([
  ...NO_LONGER,
  ..."count sum avg min max length replace abs round coalesce nullif now".split(" "),
]);

function mayBeLong({ name, length, element }: SqlType): boolean {
  if (element !== undefined || name === "json" || name === "unknown" || name === "text") return true;
  return (name === "varchar" || name === "binary") && !isAlwaysShort(length ?? Infinity);
}

function isRepeatable(outputs: readonly tree.NamedNode[]): boolean {
  let repeatable = true;
  walk(outputs, (node) => {
    if (node.kind === "function") repeatable &&= node.operation !== undefined || WITHOUT_EFFECT.has(node.name);
    if (node.kind === "raw" || node.kind === "nextValue") repeatable = false;
  });
  return repeatable;
}

/** A compiler that ends a select with a note of the long keys of its ORDER BY, where each can be measured in its rows. */
export function notingSortKeys(Compiler: SqlFlavor["Compiler"]): SqlFlavor["Compiler"] {
  return class extends Compiler {
    #root: tree.SelectNode | undefined;
    #note = "";

    override statement(node: tree.StatementNode): string {
      this.#root = node.kind === "select" && !this.options.literalBinds ? node : undefined;
      const text = super.statement(node);
      return text + this.#note;
    }

    protected override selectList(outputs: readonly tree.NamedNode[], usage: QueryUsage): string {
      if (usage === "top" && this.#root?.orderBy !== undefined) {
        const keys = this.#root.orderBy
          .map(({ operand }) => (operand.kind === "labelReference" ? this.labelled(operand.name) : operand))
          .filter(({ type }) => mayBeLong(type))
          .map((key) => this.#locate(key, outputs));
        if (keys.length > 0 && keys.every((key) => key !== undefined) && isRepeatable(outputs))
          this.#note = sortNote(keys);
      }
      return super.selectList(outputs, usage);
    }

    #locate(key: tree.ExprNode, outputs: readonly tree.NamedNode[]): SortKey | undefined {
      const isKey = ({ node }: tree.NamedNode): boolean =>
        node === key ||
        (node.kind === "column" && key.kind === "column" && node.source === key.source && node.name === key.name);
      const position = outputs.findIndex(isKey);
      if (position >= 0) return position;
      if (key.kind === "function" && NO_LONGER.has(key.name)) return this.#locate(key.args[0], outputs);
      const { distinct, groupBy } = this.#root!;
      const column = key.kind === "column" && !distinct && !groupBy?.length ? this.expression(key) : "";
      // Other names could end the note.
      return /^`[\p{L}\w`.]+`$/u.test(column) ? column : undefined;
    }
  };
}
