/** The server and the bundled application each load their own copy of a module. This is what they share. */
export function processWide<T>(name: string, make: () => T): T {
  const key = Symbol.for(`accessio.${name}`);
  const holder: object & { [key]?: T } = globalThis;
  holder[key] ??= make();
  return holder[key];
}
