// JavaScript's own built-ins, where one call could otherwise outrun the budget: each pays first.

const MAX_PATTERN = 2000;

function push(list, item) {
  if (list.length >= MAX_ITEMS) limit('COLLECTION_SIZE');
  list[list.length] = item;
}

/** A new array of the items of anything that can be iterated, or has a length. */
function listOf(items) {
  if (isArray(items)) return arrays.slice(helpers.sized(items));
  const list = [];
  if (items[iterator] !== undefined && !hasOwn(items, 'length')) {
    for (const item of items) push(list, item);
  } else if (typeof items === 'string') {
    for (const character of items) push(list, character);
  } else {
    const length = trunc(numeric(items.length)) || 0;
    chargeItems(length);
    for (let i = 0; i < length; i++) list[i] = items[i];
  }
  charge(list.length);
  return list;
}

const paidList = items => (isArray(items) ? helpers.sized(items) : listOf(items));

function paidText(value) {
  const text = `${value}`;
  chargeText(text.length);
  return text;
}

/** A search may compare the whole needle at each place. */
function chargeSearch(text, needle) {
  if (text.length * needle.length > 4096) charge(trunc((text.length * needle.length) / 4096));
}

function regex(pattern, flags) {
  if (!REGEX_ALLOWED) denyView('Script.regex');
  const plain = pattern instanceof RegExp ? regexes.source(pattern) : `${pattern ?? ''}`;
  if (plain.length > MAX_PATTERN) end('bound', `the rule has a regular expression of more than ${MAX_PATTERN} characters`);
  charge(trunc(plain.length / 8));
  return new RegExp(plain, flags ?? (pattern instanceof RegExp ? regexes.flags(pattern) : ''));
}

const asRegex = (value, flags) => (value instanceof RegExp ? value : regex(value, flags));
helpers.regex = regex;

/** The cost classes of the allowlist. Each turns a built-in into one that pays before it works. */
const costs = {
  list: native => ({ method(...args) { return apply(native, paidList(this), args); } }),
  array: native => ({ method(index) { return apply(native, isArray(this) ? this : listOf(this), [optionalNumber(index)]); } }),
  numbers: native => ({ method(...args) { return apply(native, this, arrays.map(args, optionalNumber)); } }),
  affix: native => ({ method(text, at) { return apply(native, this, [text, optionalNumber(at)]); } }),
  find: native => ({
    method(item, ...rest) {
      const list = paidList(this);
      if (typeof item === 'string') chargeSearch(list, item);
      return rest.length === 0 ? apply(native, list, [item]) : apply(native, list, [item, numeric(rest[0])]);
    },
  }),
  grow: native => ({
    method(...args) {
      const list = paidList(this);
      const result = apply(native, list, args);
      chargeItems(list.length);
      return result;
    },
  }),
  keys: native => ({ method(value) { return native(source(value)); } }),
  entries: native => ({
    method(...args) {
      chargeItems(this instanceof Map ? maps.size(this) : sets.size(this));
      return apply(native, this, args);
    },
  }),
  text: native => ({ method(...args) { return apply(native, paidText(this), args); } }),
  search: native => ({
    method(needle, from) {
      const text = paidText(this);
      const sought = `${needle}`;
      chargeSearch(text, sought);
      return apply(native, text, [sought, optionalNumber(from)]);
    },
  }),
  pad: native => ({
    method(length, filler) {
      const target = numeric(length);
      chargeText(target);
      return apply(native, this, [target, filler]);
    },
  }),
  parse: native => ({ method(text) { return native(paidText(text)); } }),
  match: native => ({ method(text) { return apply(native, this, [paidText(text)]); } }),
};

const paidSplice = costs.grow(Array.prototype.splice).method;

function naturalOrder(a, b) {
  charge(1);
  const x = `${a}`;
  const y = `${b}`;
  return x < y ? -1 : x > y ? 1 : 0;
}

/** Every comparison is a step, even one that a built-in makes. */
const paidOrder = order => (order == null ? naturalOrder : (a, b) => (charge(1), numeric(order(a, b))));

function join(items, separator) {
  const list = paidList(items);
  let text = '';
  for (let i = 0; i < list.length; i++) {
    charge(1);
    text += `${i > 0 ? separator : ''}${list[i] ?? ''}`;
  }
  return text;
}

function flatten(into, items, depth) {
  arrays.forEach(paidList(items), item => {
    charge(1);
    if (depth >= 1 && isArray(item)) flatten(into, item, depth - 1);
    else push(into, item);
  });
  return into;
}

function appendAll(list, items) {
  chargeItems(items.length);
  for (let i = 0, count = items.length; i < count; i++) push(list, items[i]);
  return list;
}

provide('Array.prototype', {
  push(item) {
    if (!isArray(this)) throw new TypeError('push needs an array');
    if (arguments.length === 1) push(this, item);
    else appendAll(this, arguments);
    return this.length;
  },
  concat(...others) {
    return arrays.reduce(others, (list, other) => appendAll(list, isArray(other) ? other : [other]), listOf(this));
  },
  slice(from, to) { return arrays.slice(paidList(this), optionalNumber(from), optionalNumber(to)); },
  fill(item, from, to) { return arrays.fill(paidList(this), item, optionalNumber(from), optionalNumber(to)); },
  splice(...args) { return apply(paidSplice, this, arrays.map(args, (arg, i) => (i < 2 ? numeric(arg) : arg))); },
  join(separator = ',') { return join(this, `${separator}`); },
  toString() { return join(this, ','); },
  sort(order) { return arrays.sort(paidList(this), paidOrder(order)); },
  toSorted(order) { return arrays.sort(listOf(this), paidOrder(order)); },
  flat(depth = 1) { return flatten([], this, numeric(depth)); },
  flatMap(mapper) { return flatten([], arrays.map(paidList(this), mapper), 1); },
});

own.Array = function (...items) {
  if (items.length !== 1 || typeof items[0] !== 'number') return helpers.sized(items);
  if (!isInteger(items[0]) || items[0] < 0) throw new TypeError('the length of an array is a whole number');
  chargeItems(items[0]);
  return new Array(items[0]);
};

provide('Array', {
  from: (items, mapper) => (mapper === undefined ? [...listOf(items)] : arrays.map([...listOf(items)], (item, i) => mapper(item, i))),
  of: (...items) => helpers.sized(items),
});

/** Replaces through a function, whose results can be counted before they are joined. */
function replace(native, subject, sought, replacement) {
  const text = paidText(subject);
  const pattern = sought instanceof RegExp ? sought : `${sought}`;
  if (typeof pattern === 'string') chargeSearch(text, pattern);
  const template = typeof replacement === 'function' ? null : paidText(replacement);
  let length = 0;
  return native(text, pattern, (...found) => {
    charge(1 + trunc(found.length / ITEMS_PER_STEP));
    const part = template === null ? `${apply(replacement, undefined, found)}` : expand(template, found);
    if ((length += part.length) > MAX_STRING) limit('STRING_LENGTH');
    return part;
  });
}

/** Fills in the `$1`, `$&` and kin of a replacement, from what a replacer function receives. */
function expand(template, found) {
  const names = isObject(found[found.length - 1]) ? arrays.pop(found) : undefined;
  const text = arrays.pop(found);
  const offset = arrays.pop(found);
  let result = '';
  let done = 0;
  for (let at = strings.indexOf(template, '$'); at >= 0; at = strings.indexOf(template, '$', done)) {
    charge(1);
    const next = template[at + 1];
    const digits = next >= '0' && next <= '9' ? (template[at + 2] >= '0' && template[at + 2] <= '9' && +(next + template[at + 2]) < found.length ? next + template[at + 2] : next) : '';
    const close = next === '<' && names !== undefined ? strings.indexOf(template, '>', at) : -1;
    let part = '$';
    let width = 2;
    if (next === '&') part = found[0];
    else if (next === '`') part = strings.slice(text, 0, offset);
    else if (next === "'") part = strings.slice(text, offset + found[0].length);
    else if (+digits > 0 && +digits < found.length) (part = found[+digits] ?? ''), (width = 1 + digits.length);
    else if (close > 0) (part = names[strings.slice(template, at + 2, close)] ?? ''), (width = close + 1 - at);
    else if (next !== '$') width = 1;
    result += strings.slice(template, done, at) + part;
    done = at + width;
  }
  return result + strings.slice(template, done);
}

provide('String.prototype', {
  repeat(count) {
    const text = `${this}`;
    const times = numeric(count);
    if (text !== '') chargeText(text.length * times);
    return text === '' ? '' : strings.repeat(text, times);
  },
  concat(...others) { return `${this}${join(arrays.map(others, other => `${other}`), '')}`; },
  split(separator, most) {
    const text = paidText(this);
    const by = separator === undefined || separator instanceof RegExp ? separator : `${separator}`;
    if (typeof by === 'string') chargeSearch(text, by);
    return helpers.sized(strings.split(text, by, min(most === undefined ? MAX_ITEMS + 1 : numeric(most) >>> 0, MAX_ITEMS + 1)));
  },
  replace(sought, replacement) { return replace(strings.replace, this, sought, replacement); },
  replaceAll(sought, replacement) { return replace(strings.replaceAll, this, sought, replacement); },
  match(pattern) { return strings.match(paidText(this), asRegex(pattern)); },
  matchAll(pattern) { return strings.matchAll(paidText(this), asRegex(pattern, 'g')); },
  search(pattern) { return strings.search(paidText(this), asRegex(pattern)); },
});

function put(map, key, value) {
  if (maps.size(maps.set(map, key, value)) > MAX_ITEMS) limit('COLLECTION_SIZE');
  return map;
}

function include(set, item) {
  if (sets.size(sets.add(set, item)) > MAX_ITEMS) limit('COLLECTION_SIZE');
  return set;
}

own['Map.prototype.set'] = function (key, value) { return put(this, key, value); };
own['Set.prototype.add'] = function (item) { return include(this, item); };
own.Map = function (entries) { return arrays.reduce(listOf(entries ?? []), (map, entry) => put(map, entry[0], entry[1]), new Map()); };
own.Set = function (items) { return arrays.reduce(listOf(items ?? []), (set, item) => include(set, item), new Set()); };
own.RegExp = function (pattern, flags) { return regex(pattern, flags); };
own.Object = function (value) { return value ?? {}; };
own.String = function (value) { return arguments.length === 0 ? '' : `${value}`; };
own.Number = function (value) { return arguments.length === 0 ? 0 : numeric(value); };
own.Boolean = function (value) { return !!value; };

for (const type of [Error, TypeError, RangeError, SyntaxError, ReferenceError]) {
  own[type.name] = function (message) { return new type(message); };
}

own.Date = function (...parts) {
  const date = construct(Date, parts.length === 0 ? [ask('clock')] : arrays.map(parts, part => (typeof part === 'string' ? strings.slice(part, 0, 200) : numeric(part))));
  return new.target === undefined ? `${date}` : date;
};

own['Date.now'] = () => ask('clock');

function assign(target, entries) {
  for (const [key, value] of entries) {
    charge(1);
    target[helpers.slot(target, key)] = value;
  }
  return target;
}

const entriesOf = Object.entries;

provide('Object', {
  assign: (target, ...others) => arrays.reduce(others, (into, other) => assign(into, entriesOf(source(other ?? {}))), target),
  fromEntries: entries => assign({}, listOf(entries)),
  create: prototype => (prototype === null ? create(null) : deny('Object.create, with a prototype,')),
});

own['Function.prototype.apply'] = function (self, args) { return apply(this, self, paidList(args ?? [])); };

const { parse, stringify } = JSON;

function toJson(value, replacer, indent) {
  const keys = isArray(replacer) ? arrays.map(listOf(replacer), key => `${key}`) : null;
  let length = 0;
  const json = stringify(value, function (key, found) {
    charge(1);
    if (keys !== null && key !== '' && !isArray(this) && !arrays.includes(helpers.sized(keys), key)) return undefined;
    const item = typeof replacer === 'function' ? apply(replacer, this, [key, found]) : found;
    if (isArray(item)) chargeItems(item.length);
    if ((length += key.length + (typeof item === 'string' ? item.length : 1)) > MAX_STRING) limit('STRING_LENGTH');
    return typeof item === 'bigint' ? `${item}` : item;
  }, indent);
  return json === undefined ? json : paidText(json);
}

provide('JSON', { parse: (text, reviver) => parse(paidText(text), reviver === undefined ? undefined : (key, value) => (charge(1), reviver(key, value))), stringify: toJson });

const print = (...values) => void ask('print', strings.slice(join(arrays.map(values, value => `${value}`), ' '), 0, 1000));
own.print = print;
provide('console', { log: print, info: print, warn: print, error: print });
