// The files here and in ../runtime are the body of one function of `host` (HostCalls.java), `settings` and `useColumns`.
// This one keeps the built-ins that the others need, because lockdown.js removes or wraps them.

const { apply, construct, deleteProperty, ownKeys, getPrototypeOf, getOwnPropertyDescriptor } = Reflect;
const { defineProperty, defineProperties, freeze, create, keys: keysOf, hasOwn, is, setPrototypeOf } = Object;
const { isArray } = Array;
const { isInteger, isSafeInteger } = Number;
const { abs, trunc, min, max } = Math;
const { iterator, hasInstance } = Symbol;

/** Where the fast paths find an invoker's URL, a URL's position and an invoker's. No script can get a symbol. */
const URL_OF = Symbol();
const POSITION = Symbol();
const INDEX = Symbol();

/** The words of a text, for looking up. */
const setOf = text => Object.assign(create(null), Object.fromEntries(text.split(' ').map(word => [word, true])));

/** The methods of a prototype as they are now, each as a function of its receiver. */
function methodsOf(prototype) {
  const methods = create(null);
  for (const key of ownKeys(prototype)) {
    const { value, get } = getOwnPropertyDescriptor(prototype, key);
    if (typeof (value ?? get) === 'function') methods[key] = Function.prototype.call.bind(value ?? get);
  }
  return methods;
}

const arrays = methodsOf(Array.prototype);
const strings = methodsOf(String.prototype);
const regexes = methodsOf(RegExp.prototype);

const maps = methodsOf(Map.prototype);
const sets = methodsOf(Set.prototype);

const isObject = value => (typeof value === 'object' && value !== null) || typeof value === 'function';

/** What replaces a built-in, by its entry in the allowlist. */
const own = create(null);

/** Registers the methods and values of an object, or of a class's prototype, under a type's name. */
function provide(type, members) {
  for (const name of ownKeys(members)) {
    if (typeof name === 'string' && name !== 'constructor') own[`${type}.${name}`] = members[name];
  }
}

/** The functions that a written-out script calls. It cannot name this object itself. */
const helpers = create(null);
