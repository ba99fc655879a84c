/** Imports a package or a file whose name is only known now. The build gives the drivers a way that bundlers can follow. */
export function importPackage(name: string): Promise<unknown> {
  return import(/* webpackIgnore: true */ /* @vite-ignore */ name);
}
