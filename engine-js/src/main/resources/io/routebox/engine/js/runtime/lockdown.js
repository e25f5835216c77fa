// Cuts the built-ins down to the allowlist, and freezes all that a script can reach.

const TYPES = ['Object', 'Function', 'Array', 'String', 'Number', 'Boolean', 'BigInt', 'RegExp', 'Date', 'Map', 'Set', 'Error', 'TypeError', 'RangeError', 'SyntaxError', 'ReferenceError', 'EvalError', 'URIError'];

const globals = (helpers.globals = create(null));
const reachable = new Set([invocation, context, JavaList.prototype]);
const reach = value => isObject(value) && sets.add(reachable, value);

/** The descriptors that each object is to get, worked out while the built-ins are still whole. */
const changes = new Map();

function changesTo(object) {
  if (!changes.has(object)) changes.set(object, create(null));
  return changes.get(object);
}

function change(object, key, descriptor) {
  descriptor.enumerable = false;
  changesTo(object)[key] = descriptor;
}

/**
 * An inherited member that is frozen would also stop `object.name = value`. As an accessor it lets
 * a script's own object have a member of that name.
 */
const inherited = (key, get) => ({ get, set(value) { defineProperty(this, key, plainProperty(value)); } });

const denied = (key, entry) => inherited(key, () => deny(entry));

function member(object, key, value) {
  reach(value);
  const overridable = object === Object.prototype || object === Error.prototype || object instanceof Error;
  change(object, key, overridable ? inherited(key, () => value) : { value });
}

/** What an entry stands for: the sandbox's own or the built-in, behind its signature. */
function implementation(entry, signature, priced, holder, name) {
  const native = holder?.[name];
  if (!(entry in own) && !(holder !== undefined && name in holder)) throw new Error(`the allowlist's entry ${entry} names nothing`);
  const value = !(entry in own) ? native : typeof native === 'function' ? named(own[entry], native) : own[entry];
  return signature ? paid(entry, value, signature, priced) : value;
}

// The engine itself looks up the constructor of an array or a regular expression.
for (const type of [Array, RegExp, JavaList]) change(type.prototype, 'constructor', { value: undefined });

const holders = create(null);
for (const type of TYPES) reach((holders[`${type}.prototype`] = globalThis[type].prototype));

parse(settings[3]).forEach(({ entry, owner, name, form, priced, hasMembers }) => {
  const holder = holders[owner];
  if (holder !== undefined) {
    if (form === 'denied') change(holder, name, denied(name, entry));
    else if (form === 'getter') change(holder, name, { get: getOwnPropertyDescriptor(holder, name).get, set: undefined });
    else member(holder, name, implementation(entry, form, priced, globalThis[owner] ?? holder, name));
    return;
  }
  const value = (holders[entry] = !(entry in own) && hasMembers ? { [Symbol.toStringTag]: entry } : implementation(entry, form === 'denied' ? '' : form, priced, globalThis, entry));
  if (TYPES.includes(entry)) value.prototype = globalThis[entry].prototype;
  if (form !== 'denied') globals[entry] = value;
  reach(value);
});

// What a built-in has and the allowlist lacks is denied, and not missing.
for (const owner in holders) {
  const holder = holders[owner];
  const isPrototype = owner.endsWith('.prototype');
  const builtIn = isPrototype ? holder : globalThis[owner];
  if (!isObject(holder) || !isObject(builtIn)) continue;
  const made = changesTo(holder);
  ownKeys(builtIn).forEach(key => {
    if (typeof key === 'string' && !(key in made) && (isPrototype ? getOwnPropertyDescriptor(holder, key).configurable : !hasOwn(holder, key))) change(holder, key, denied(key, `${owner}.${key}`));
  });
}

parse(settings[4]).forEach(({ view, name, property, entry, allowed }) => {
  const { prototype } = VIEW_TYPES[view];
  const method = !allowed ? () => denyView(entry) : hasOwn(prototype, name) ? prototype[name] : VIEW_TYPES[view].member(name);
  member(prototype, name, method);
  if (property !== '') change(prototype, property, { get: method, set: undefined });
});

for (const view in VIEW_TYPES) {
  const { prototype } = VIEW_TYPES[view];
  delete prototype.constructor;
  member(prototype, 'equals', { equals(other) { return this === other; } }.equals);
  reach(prototype);
}

// The fast paths call these as they are, under symbols, once they have seen that the operands are numbers.
for (const name of ['charAt', 'charCodeAt', 'slice', 'substring']) member(String.prototype, (helpers[name] = Symbol()), String.prototype[name]);

// Spreading and destructuring go through these, and pay like any other walk.
for (const type of [Array, String, Map, Set]) member(type.prototype, iterator, paid('', type.prototype[iterator], 'l:', false));
for (const walk of [[].values(), ''[iterator](), new Map().keys(), new Set().values(), 'a'.matchAll(/a/g)]) reach(getPrototypeOf(walk));

// No name leads to the global object. It is emptied all the same.
const realGlobal = globalThis;
const kept = new Set([...TYPES, 'Proxy', 'undefined', 'NaN', 'Infinity'].filter(name => name !== 'Function'));
for (const name of ownKeys(realGlobal).filter(key => !kept.has(key))) delete realGlobal[name];

maps.forEach(changes, (descriptors, object) => defineProperties(object, descriptors));

// The set grows while it is walked.
sets.forEach(reachable, object => {
  reach(getPrototypeOf(freeze(object)));
  for (let keys = ownKeys(object), i = keys.length; i-- > 0; ) {
    const { value, get, set } = getOwnPropertyDescriptor(object, keys[i]);
    if (value !== undefined) reach(value);
    else reach(get), reach(set);
  }
});
maps.clear(changes);
sets.clear(reachable);

return api;
