// Cuts the built-ins down to the allowlist, and freezes all that a script can reach.

const TYPES = ['Object', 'Function', 'Array', 'String', 'Number', 'Boolean', 'BigInt', 'RegExp', 'Date', 'Map', 'Set', 'Error', 'TypeError', 'RangeError', 'SyntaxError', 'ReferenceError', 'EvalError', 'URIError'];

/** The objects that the members of a type go on. */
const prototypes = {
  'java.util.List': [Array.prototype],
  'java.util.Set': [JavaSet.prototype],
  'java.util.Map': [JavaMap.prototype],
  'java.util.Iterator': [JavaIterator.prototype],
  'java.util.Random': [JavaRandom.prototype],
  'java.util.stream.Stream': [JavaStream.prototype],
  'java.lang.String': [String.prototype],
  'java.lang.Number': [Number.prototype, BigInt.prototype],
};
for (const type of TYPES) prototypes[type] = [globalThis[type].prototype];

const globals = (helpers.globals = create(null));
const reachable = [invocation, context];

/** Every change to make, worked out while the built-ins are still whole. */
const changes = [];
const change = (object, key, descriptor) => changes.push({ object, key, descriptor });

/**
 * An inherited member that is frozen would also stop `object.name = value`. As an accessor it lets
 * a script's own object have a member of that name.
 */
function inherited(key, get) {
  reachable.push(get);
  return { get, set(value) { defineProperty(this, key, plainProperty(value)); } };
}

const denied = (key, entry) => inherited(key, () => deny(entry));

function member(object, key, value) {
  reachable.push(value);
  const overridable = object === Object.prototype || object === Error.prototype || object instanceof Error;
  change(object, key, overridable ? inherited(key, () => value) : { value });
}

/** What an entry stands for: the sandbox's own, or the built-in under its cost class. */
function implementation(entry, cost, holder, name) {
  if (entry in own) return own[entry];
  if (holder === undefined || !(name in holder)) throw new Error(`the allowlist's entry ${entry} names nothing`);
  return cost ? costs[cost](holder[name]).method : holder[name];
}

const catalog = Array.from(settings[4], pair => ({ entry: pair[0], cost: pair[1] === null ? null : pair[1].replace(/ ?Script\.\w+/, '') }));

for (const type in prototypes) {
  for (const prototype of prototypes[type]) {
    reachable.push(prototype);
    if (type.startsWith('java.') && TYPES.some(native => prototypes[native][0] === prototype)) continue;
    for (const key of ownKeys(prototype)) {
      if (typeof key === 'string' && getOwnPropertyDescriptor(prototype, key).configurable) change(prototype, key, denied(key, `${type}.prototype.${key}`));
    }
    // The engine itself looks up the constructor of an array or a regular expression.
    if (type === 'Array' || type === 'RegExp') change(prototype, 'constructor', { value: undefined });
  }
}

const holders = create(null);
for (const { entry, cost } of catalog) {
  const dot = entry.lastIndexOf('.');
  const owner = entry.slice(0, max(dot, 0));
  const name = entry.slice(dot + 1);
  if (owner.endsWith('.prototype')) {
    for (const prototype of prototypes[owner.slice(0, -'.prototype'.length)]) {
      const getter = cost === 'getter' ? getOwnPropertyDescriptor(prototype, name).get : undefined;
      if (cost === null) change(prototype, name, denied(name, entry));
      else if (getter !== undefined) change(prototype, name, { get: freeze(getter), set: undefined });
      else member(prototype, name, implementation(entry, cost, prototype, name));
    }
  } else if (owner in holders) {
    if (cost === null) change(holders[owner], name, denied(name, entry));
    else member(holders[owner], name, implementation(entry, cost, globalThis[owner], name));
  } else {
    const isNamespace = !(entry in own) && catalog.some(other => other.entry.startsWith(`${entry}.`));
    const value = (holders[entry] = isNamespace ? {} : implementation(entry, cost, globalThis, entry));
    if (TYPES.includes(entry)) value.prototype = prototypes[entry][0];
    else if (typeof value === 'function' && hasOwn(value, 'prototype') && value.prototype !== Array.prototype) value.prototype = freeze({});
    if (cost !== null) (dot < 0 ? globals : javaClasses)[entry] = value;
    reachable.push(value);
  }
}

for (const [view, name, property, entry, allowed] of Array.from(settings[5], row => Array.from(row))) {
  const { prototype } = VIEW_TYPES[view];
  const method = !allowed ? () => denyView(entry) : hasOwn(prototype, name) ? prototype[name] : VIEW_TYPES[view].member(name);
  member(prototype, name, method);
  if (property !== null) change(prototype, property, { get: method });
}

for (const view in VIEW_TYPES) {
  const { prototype } = VIEW_TYPES[view];
  delete prototype.constructor;
  member(prototype, 'equals', { equals(other) { return this === other; } }.equals);
  reachable.push(prototype);
}

// Spreading and destructuring go through these, and pay like any other walk.
member(Array.prototype, iterator, costs.list(Array.prototype.values).method);
member(String.prototype, iterator, { iterate() { return strings[iterator](helpers.sized(`${this}`)); } }.iterate);
member(Map.prototype, iterator, costs.entries(Map.prototype.entries).method);
member(Set.prototype, iterator, costs.entries(Set.prototype.values).method);
for (const walk of [[].values(), ''[iterator](), new Map().keys(), new Set().values(), 'a'.matchAll(/a/g)]) reachable.push(getPrototypeOf(walk));

// No name leads to the global object. It is emptied all the same.
const realGlobal = globalThis;
const kept = new Set([...TYPES, 'Proxy', 'undefined', 'NaN', 'Infinity'].filter(name => name !== 'Function'));
for (const name of ownKeys(realGlobal).filter(key => !kept.has(key))) delete realGlobal[name];

for (let i = 0; i < changes.length; i++) {
  const { object, key, descriptor } = changes[i];
  defineProperty(object, key, { enumerable: false, configurable: true, ...descriptor });
}

const frozen = new Set();
for (let i = 0; i < reachable.length; i++) {
  const object = reachable[i];
  if (!isObject(object) || sets.has(frozen, object)) continue;
  sets.add(frozen, object);
  freeze(object);
  arrays.push(reachable, getPrototypeOf(object));
  arrays.forEach(ownKeys(object), key => {
    const { value, get, set } = getOwnPropertyDescriptor(object, key);
    arrays.push(reachable, value, get, set);
  });
}
changes.length = reachable.length = 0;
sets.clear(frozen);

return api;
