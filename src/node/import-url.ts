/** Stays a module outside the command's script, because `import()` does not work in code that comes from V8's cache. */
export const importUrl = (url: string): Promise<object> => import(url);
