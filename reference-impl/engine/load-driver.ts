import { MissingDriverError } from "./errors.js";
import { importPackage } from "./import-package.js";

/**
 * Imports a driver, and gives its default export if it has one. A missing package is named with its install command.
 * An adapter in a package of its own passes `load`, as `() => import("name")`, so that the name resolves from there.
 */
export async function loadDriver<Module>(
  packageName: string,
  load: () => Promise<unknown> = () => importPackage(packageName),
): Promise<Module> {
  try {
    const module = (await load()) as { default?: unknown };
    return (module.default ?? module) as Module;
  } catch (cause) {
    const name = packageName.split("/", packageName.startsWith("@") ? 2 : 1).join("/");
    const { code, message } = cause as NodeJS.ErrnoException;
    throw new MissingDriverError(explain(name, code ?? "", String(message)), { cause });
  }
}

function explain(name: string, code: string, message: string): string {
  if (/MODULE_NOT_FOUND$/.test(code) && (message.includes(`'${name}`) || message.includes(`"${name}`)))
    return `The driver "${name}" is not installed. Install it with: npm install ${name}`;
  const [reason] = message.split("\n");
  return (
    `The driver "${name}" does not load (${reason}). In a bundle, mark it as external and deploy it beside the ` +
    `bundle, or pass its module as the option \`driver\`. Reinstall it with: npm install ${name}`
  );
}
