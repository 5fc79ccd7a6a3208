// Gives each query its own copy of the function that defines it.
//
// V8 keeps what it learns about a function's arguments with its source text. One text for a hundred queries sees every
// class of key, and so can't be made fast for any.

const DEFINER = /^function (define(?:Pair)?Query)\(.*?^\}$/gms;
const USE = /^var ([\w$]+) = (define(?:Pair)?Query)\(/gm;

export function copyQueryDefiners(source) {
  const definers = new Map([...source.matchAll(DEFINER)].map(([text, name]) => [name, text]));
  return source.replace(USE, (_, query, definer) => {
    const copy = `${query}$define`;
    return `${definers.get(definer).replace(definer, () => copy)}\nvar ${query} = ${copy}(`;
  });
}
