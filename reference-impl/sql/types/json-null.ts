/** The JSON value `null`, as opposed to SQL NULL, which a plain `null` stands for. */
export const jsonNull: { toJSON(): null } = Object.freeze({ toJSON: (): null => null });
