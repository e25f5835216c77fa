// The built-ins that a signature alone cannot put behind a price: constructors, those whose work
// rests on what a callback returns or on what is deep inside a value, and those that read the host.

function push(list, item) {
  if (list.length >= MAX_ITEMS) limit('COLLECTION_SIZE');
  list[list.length] = item;
}

const { from: arrayFrom } = Array;
const listOf = items => helpers.sized(arrayFrom(paidList(items)));

function paidText(value) {
  const text = `${value}`;
  chargeText(text.length);
  return text;
}

function regex(pattern, flags) {
  const isRegex = pattern instanceof RegExp;
  const plain = isRegex ? regexes.source(pattern) : pattern === undefined ? '' : `${pattern}`;
  ask('pattern', plain.length);
  return new RegExp(plain, flags === undefined && isRegex ? regexes.flags(pattern) : flags);
}
helpers.regex = regex;

/** Pays for all that `flat` will reach, and returns how many items that is. */
function flatSize(items, depth) {
  let size = 0;
  arrays.forEach(paidList(items), item => {
    charge(1);
    if ((size += depth >= 1 && isArray(item) ? flatSize(item, depth - 1) : 1) > MAX_ITEMS) limit('COLLECTION_SIZE');
  });
  return size;
}

provide('Array.prototype', {
  push(...items) {
    if ((isArray(this) ? this.length : lengthOf(this)) + items.length > MAX_ITEMS) limit('COLLECTION_SIZE');
    return apply(nativePush, this, items);
  },
  flat(depth) {
    const levels = depth === undefined ? 1 : numeric(depth);
    flatSize(this, levels);
    return arrays.flat(this, levels);
  },
  flatMap(mapper, self) {
    let size = 0;
    return arrays.flatMap(paidList(this), typeof mapper !== 'function' ? mapper : (...args) => {
      const made = apply(mapper, self, args);
      if ((size += isArray(made) ? paidList(made).length : 1) > MAX_ITEMS) limit('COLLECTION_SIZE');
      return made;
    });
  },
});
const nativePush = Array.prototype.push;

// These do constant work, but read a length that an object could make anything.
own['Array.prototype.pop'] = function () { return lengthOf(this), arrays.pop(this); };
own['Array.prototype.at'] = function (index) { return lengthOf(this), arrays.at(this, guardedNumber(index)); };

for (const name of ['asIntN', 'asUintN']) {
  const native = BigInt[name];
  own[`BigInt.${name}`] = (bits, value) => ((bits = numeric(bits)) > MAX_BITS ? tooBig() : native(bits, parsable(primitive(value, true), true)));
}

own.Array = function (...items) {
  if (items.length === 1 && typeof items[0] === 'number' && items[0] === items[0] >>> 0) chargeItems(items[0]);
  return helpers.sized(apply(Array, undefined, items));
};

/** On another constructor, these two would make objects whose prototype nothing has checked. */
const onArray = (self, name) => (typeof self === 'function' && self !== own.Array ? deny(`Array.${name} on another constructor`) : undefined);

provide('Array', {
  from(items, mapper, self) { return onArray(this, 'from') ?? helpers.sized(arrayFrom(paidList(items), mapper, self)); },
  of(...items) { return onArray(this, 'of') ?? helpers.sized(items); },
});

provide('String.prototype', {
  // One more piece than the limit is enough to pass it.
  split(separator, most) { return strings.split(this, separator, min(most === undefined ? MAX_ITEMS + 1 : most >>> 0, MAX_ITEMS + 1)); },
  localeCompare(other, locale, options) {
    // The engine keeps what it has loaded for each locale.
    if (locale !== undefined && !arrays.includes(['en', 'en-US', 'zh', 'zh-CN'], locale)) deny('localeCompare in a locale other than English or Chinese');
    return strings.localeCompare(this, `${other}`, locale, options);
  },
});

function grown(collection) {
  if (lengthOf(collection) > MAX_ITEMS) limit('COLLECTION_SIZE');
  return collection;
}

/** Hashing a text walks it, and so does comparing it with one that collides. */
const paidKey = key => (charge(1), typeof key === 'string' ? paidText(key) : key);

own['Map.prototype.set'] = function (key, value) { return grown(maps.set(this, paidKey(key), value)); };
own['Set.prototype.add'] = function (item) { return grown(sets.add(this, paidKey(item))); };

/** A constructor that acts like the built-in, with `new` or without, on the arguments that `prepare` returns. */
function constructor(type, prepare) {
  own[type.name] = function (...args) {
    const ready = prepare(args, new.target !== undefined);
    const made = new.target === undefined ? apply(type, undefined, ready) : construct(type, ready);
    return made instanceof Error ? adopt(made) : made;
  };
}

const first = convert => args => (args.length === 0 ? args : [convert(args[0])]);
const dateValue = value => (value instanceof Date ? value : typeof (value = primitive(value, false)) === 'string' && value.length > MAX_BITS ? tooBig() : typeof value === 'bigint' ? Number(value) : value);

for (const type of [Object, String, Boolean, Error, TypeError, RangeError, SyntaxError, ReferenceError, URIError]) constructor(type, args => args);
for (const type of [Map, Set]) constructor(type, first(paidList));
constructor(Number, first(numeric));
constructor(BigInt, first(value => (typeof (value = parsable(primitive(value, true), true)) === 'number' && abs(value) > Number(BIG) && abs(value) < Infinity ? tooBig() : value)));
constructor(Date, (args, isNew) => (args.length === 0 || !isNew ? [clock()] : args.length === 1 ? [dateValue(args[0])] : arrays.map(args, guardedNumber)));
const makeDate = own.Date;
own.Date = function (...args) { return new.target === undefined ? `${construct(makeDate, [])}` : construct(makeDate, args); };
own.RegExp = function (pattern, flags) { return new.target === undefined && pattern instanceof RegExp && flags === undefined ? pattern : regex(pattern, flags); };
own['Date.now'] = () => clock();

own['Number.isInteger'] = value => typeof value === 'bigint' || isInteger(value);
own['Number.isFinite'] = value => isNumeric(value) && value > -Infinity && value < Infinity;

provide('Math', {
  abs: value => (typeof value === 'bigint' ? (value < 0 ? -value : value) : abs(numeric(value))),
  random: () => ask('random'),
});

const { entries: entriesOf } = Object;
const toObject = Object;

provide('Object', {
  assign(target, ...others) {
    if (target == null) throw new TypeError('Cannot convert undefined or null to object');
    const into = toObject(target);
    for (const other of others) for (const [key, value] of entriesOf(source(other ?? {}))) into[helpers.slot(into, key)] = value;
    return into;
  },
  fromEntries(entries) {
    const made = {};
    for (const entry of paidList(entries)) {
      if (!isObject(entry)) throw new TypeError('an entry is an object');
      defineProperty(made, paidKey(`${entry[0]}`), plainProperty(entry[1]));
    }
    return made;
  },
  create: (prototype, properties) => (properties === undefined ? create(inheritable(prototype)) : deny('Object.create with descriptors')),
});

/** The fast paths take whatever has a view's symbols for that view, so nothing may inherit them. */
const inheritable = prototype => (isObject(prototype) && (prototype[POSITION] !== undefined || prototype[URL_OF] !== undefined) ? deny('inheriting from a provider or a URL') : prototype);

helpers.construct = (type, args) => {
  if (typeof type === 'function' && hasOwn(type, 'prototype')) inheritable(type.prototype);
  return construct(type, args);
};

const nativeBind = Function.prototype.bind;
own['Function.prototype.bind'] = function (self, ...fixed) {
  const target = this;
  const native = apply(nativeBind, target, [self, ...fixed]);
  const bound = function (...args) { return new.target === undefined ? apply(native, undefined, args) : helpers.construct(target, helpers.sized([...fixed, ...args])); };
  return named(bound, native);
};

/** A function's name is that of its variable, which is written out with a prefix. */
helpers.nameOf = value => (typeof value === 'function' && typeof value.name === 'string' && value.name.length < 1000 ? withoutPrefixes(value.name) : value.name);
const withoutPrefixes = text => strings.replace(text, /\bv\d+_/g, '');

const { parse, stringify } = JSON;

/** An object as `stringify` shows it under a list of keys. */
const withKeys = (object, keys) => new Proxy({}, { ownKeys: () => helpers.sized(keys), getOwnPropertyDescriptor: () => plainProperty(0), get: (target, key) => object[key] });
const isBoxed = value => value instanceof String || value instanceof Number || value instanceof Boolean;

function toJson(value, replacer, indent) {
  const keys = isArray(replacer) ? listOf(new Set(arrays.map(arrays.filter(paidList(replacer), key => typeof key === 'string' || typeof key === 'number' || key instanceof String || key instanceof Number), key => `${key}`))) : null;
  let length = 0;
  const json = stringify(value, function (key, found) {
    charge(1);
    const item = typeof replacer === 'function' ? apply(replacer, this, [key, found]) : found;
    if (isArray(item)) chargeItems(item.length);
    if ((length += key.length + (typeof item === 'string' ? item.length : 1)) > MAX_STRING) limit('STRING_LENGTH');
    if (item instanceof Number) return numeric(item);
    return typeof item === 'bigint' ? `${item}` : keys !== null && typeof item === 'object' && item !== null && !isArray(item) && !isBoxed(item) ? withKeys(item, keys) : item;
  }, indent instanceof Number ? numeric(indent) : indent);
  return json === undefined ? json : paidText(json);
}

function checkSizes(value) {
  if (isObject(value)) arrays.forEach(isArray(value) ? paidList(value) : helpers.sized(valuesOf(value)), checkSizes);
}
const valuesOf = Object.values;

function fromJson(written, reviver) {
  const text = `${written}`;
  charge(trunc(text.length / 8));
  if (text.length > MAX_ITEMS) checkSizes(parse(paidText(text)));
  return parse(text, typeof reviver !== 'function' ? undefined : function (key, value) { return charge(1), apply(reviver, this, [key, value]); });
}

provide('JSON', { parse: fromJson, stringify: toJson });

const print = (...values) => void ask('print', strings.slice(arrays.join(arrays.map(values, paidText), ' '), 0, 1000));
own.print = print;
provide('console', { log: print, info: print, warn: print, error: print });
