// Cuts the built-ins down to the allowlist, and freezes all that a script can reach.

const TYPES = ['Object', 'Function', 'Array', 'String', 'Number', 'Boolean', 'BigInt', 'RegExp', 'Date', 'Map', 'Set', 'Error', 'TypeError', 'RangeError', 'SyntaxError', 'ReferenceError', 'EvalError', 'URIError'];

const globals = (helpers.globals = create(null));
const reachable = [invocation, context, JavaList.prototype];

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

/** What an entry stands for: the sandbox's own or the built-in, behind its signature. */
function implementation(entry, signature, priced, holder, name) {
  const native = holder?.[name];
  if (!(entry in own) && !(holder !== undefined && name in holder)) throw new Error(`the allowlist's entry ${entry} names nothing`);
  const value = !(entry in own) ? native : typeof native === 'function' ? named(own[entry], native) : own[entry];
  return signature ? paid(entry, value, signature, priced === 'priced') : value;
}

const lines = text => text.split('\n').map(line => line.split(' '));
const catalog = lines(settings[3]);

for (const type of TYPES) {
  const { prototype } = globalThis[type];
  reachable.push(prototype);
  for (const key of ownKeys(prototype)) {
    if (typeof key === 'string' && getOwnPropertyDescriptor(prototype, key).configurable) change(prototype, key, denied(key, `${type}.prototype.${key}`));
  }
  // The engine itself looks up the constructor of an array or a regular expression.
  if (type === 'Array' || type === 'RegExp') change(prototype, 'constructor', { value: undefined });
}
change(JavaList.prototype, 'constructor', { value: undefined });

const holders = create(null);
const owners = new Set(catalog.map(([entry]) => entry.slice(0, max(entry.lastIndexOf('.'), 0))));
for (const [entry, form, priced] of catalog) {
  const dot = entry.lastIndexOf('.');
  const owner = entry.slice(0, max(dot, 0));
  const name = entry.slice(dot + 1);
  const isMethod = owner.endsWith('.prototype');
  const holder = isMethod ? globalThis[owner.slice(0, -'.prototype'.length)].prototype : holders[owner];
  if (holder !== undefined) {
    if (form === 'denied') change(holder, name, denied(name, entry));
    else if (form === 'getter') change(holder, name, { get: freeze(getOwnPropertyDescriptor(holder, name).get), set: undefined });
    else member(holder, name, implementation(entry, form, priced, isMethod ? holder : globalThis[owner], name));
    continue;
  }
  const value = (holders[entry] = !(entry in own) && owners.has(entry) ? { [Symbol.toStringTag]: entry } : implementation(entry, form === 'denied' ? '' : form, priced, globalThis, entry));
  if (TYPES.includes(entry)) value.prototype = globalThis[entry].prototype;
  // What the built-in has and the allowlist lacks is denied, and not missing.
  for (const key of isObject(value) && isObject(globalThis[entry]) ? ownKeys(globalThis[entry]) : []) {
    if (typeof key === 'string' && !hasOwn(value, key)) change(value, key, denied(key, `${entry}.${key}`));
  }
  if (form !== 'denied') globals[entry] = value;
  reachable.push(value);
}

for (const [view, name, property, entry, allowed] of lines(settings[4])) {
  const { prototype } = VIEW_TYPES[view];
  const method = !allowed ? () => denyView(entry) : hasOwn(prototype, name) ? prototype[name] : VIEW_TYPES[view].member(name);
  member(prototype, name, method);
  if (property !== '') change(prototype, property, { get: method });
}

for (const view in VIEW_TYPES) {
  const { prototype } = VIEW_TYPES[view];
  delete prototype.constructor;
  member(prototype, 'equals', { equals(other) { return this === other; } }.equals);
  reachable.push(prototype);
}

// The fast paths call these as they are, under symbols, once they have seen that the operands are numbers.
for (const name of ['charAt', 'charCodeAt', 'slice', 'substring']) member(String.prototype, (helpers[name] = Symbol()), String.prototype[name]);

// Spreading and destructuring go through these, and pay like any other walk.
for (const type of [Array, String, Map, Set]) member(type.prototype, iterator, paid('', type.prototype[iterator], 'l:', false));
for (const walk of [[].values(), ''[iterator](), new Map().keys(), new Set().values(), 'a'.matchAll(/a/g)]) reachable.push(getPrototypeOf(walk));

// No name leads to the global object. It is emptied all the same.
const realGlobal = globalThis;
const kept = new Set([...TYPES, 'Proxy', 'undefined', 'NaN', 'Infinity'].filter(name => name !== 'Function'));
for (const name of ownKeys(realGlobal).filter(key => !kept.has(key))) delete realGlobal[name];

for (let i = 0; i < changes.length; i++) {
  const { object, key, descriptor } = changes[i];
  if (hasOwn(object, key)) delete object[key];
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
