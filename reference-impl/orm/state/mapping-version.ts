let version = 0;

/** Changes whenever any mapping or listener does, so that what was derived from them can tell that it is out of date. */
export function mappingVersion(): number {
  return version;
}

export function mappingChanged(): void {
  version++;
}
