// Stand-ins for the Java types that rules written for Dubbo use. A Java list is an array.

function indexIn(list, given, slack = 0) {
  if (!isArray(list)) throw new TypeError('this is not a list');
  const index = numeric(given);
  if (!(index >= 0 && index < list.length + slack)) throw new RangeError(`index ${index} is out of bounds for ${list.length} items`);
  return trunc(index);
}

const paidIndexOf = costs.find(Array.prototype.indexOf).method;
const indexOf = (list, item) => apply(paidIndexOf, list, [item]);

const contains = (list, item) => indexOf(list, item) >= 0;
const order = (a, b) => (helpers.less(a, b) ? -1 : helpers.greater(a, b) ? 1 : 0);

function retain(list, test) {
  const kept = arrays.filter(paidList(list), item => (charge(1), test(item)));
  const changed = kept.length !== list.length;
  list.length = 0;
  appendAll(list, kept);
  return changed;
}

class JavaIterator {
  #list;
  #next = 0;
  constructor(list) { this.#list = paidList(list); }
  hasNext() { return this.#next < this.#list.length; }
  next() { return this.#list[indexIn(this.#list, this.#next++)]; }
  remove() { arrays.splice(paidList(this.#list), --this.#next, 1); }
}

class JavaStream {
  #list;
  constructor(list) { this.#list = paidList(list); }
  filter(test) { return new JavaStream(arrays.filter(this.#list, item => test(item))); }
  map(mapper) { return new JavaStream(arrays.map(this.#list, item => mapper(item))); }
  sorted(by) { return new JavaStream(arrays.sort(listOf(this.#list), paidOrder(by ?? order))); }
  limit(count) { return new JavaStream(arrays.slice(this.#list, 0, numeric(count))); }
  anyMatch(test) { return arrays.some(this.#list, item => test(item)); }
  count() { return this.#list.length; }
  collect(collector) { return collector(this.#list); }
  toList() { return listOf(this.#list); }
  toArray() { return listOf(this.#list); }
}

const javaList = {
  size() { return this.length; },
  isEmpty() { return this.length === 0; },
  get(index) { return (typeof index === 'number' ? this[index] : undefined) ?? this[indexIn(this, index)]; },
  set(index, item) { return arrays.splice(paidList(this), indexIn(this, index), 1, item)[0]; },
  add(first, second) {
    if (!isArray(this)) throw new TypeError('add needs a list');
    if (arguments.length < 2) push(this, first);
    else chargeItems(arrays.splice(paidList(this), indexIn(this, first, 1), 0, second).length + this.length);
    return true;
  },
  addAll(items) { return paidList(this).length < appendAll(paidList(this), listOf(items)).length; },
  contains(item) { return contains(this, item); },
  containsAll(items) { return arrays.every(listOf(items), item => contains(this, item)); },
  remove(which) {
    if (typeof which === 'number') return arrays.splice(paidList(this), indexIn(this, which), 1)[0];
    const index = indexOf(this, which);
    return index >= 0 && arrays.splice(paidList(this), index, 1).length > 0;
  },
  removeIf(test) { return retain(this, item => !test(item)); },
  removeAll(items) {
    const others = own.Set(items);
    return retain(this, item => !sets.has(others, item));
  },
  retainAll(items) {
    const others = own.Set(items);
    return retain(this, item => sets.has(others, item));
  },
  clear() { this.length = 0; },
  subList(from, to) { return arrays.slice(paidList(this), indexIn(this, from, 1), indexIn(this, to, 1)); },
  toArray() { return listOf(this); },
  iterator() { return new JavaIterator(this); },
  stream() { return new JavaStream(this); },
};

class JavaSet {
  #items;
  #sorted;
  constructor(items, sorted) {
    this.#items = own.Set(items);
    this.#sorted = sorted;
  }
  #list() { return this.#sorted ? arrays.sort(listOf(this.#items), paidOrder(order)) : listOf(this.#items); }
  [iterator]() { return arrays.values(this.#list()); }
  size() { return sets.size(this.#items); }
  isEmpty() { return sets.size(this.#items) === 0; }
  contains(item) { return sets.has(this.#items, item); }
  add(item) { return sets.size(this.#items) < sets.size(include(this.#items, item)); }
  addAll(items) { return sets.size(this.#items) < sets.size(arrays.reduce(listOf(items), (set, item) => include(set, item), this.#items)); }
  remove(item) { return sets.delete(this.#items, item); }
  clear() { sets.clear(this.#items); }
  forEach(action) { arrays.forEach(this.#list(), item => action(item)); }
  toArray() { return this.#list(); }
  iterator() { return new JavaIterator(freeze(this.#list())); }
  stream() { return new JavaStream(this.#list()); }
  toString() { return `[${join(this.#list(), ', ')}]`; }
}

/** A map over a store with `get`, `has`, `keys` and `set`, so that it serves the call's maps too. */
class JavaMap {
  #store;
  constructor(store) { this.#store = store; }
  #entries() { return arrays.map(this.#store.keys(), key => (charge(1), [key, this.#store.get(key)])); }
  [iterator]() { return arrays.values(this.#entries()); }
  size() { return this.#store.size(); }
  isEmpty() { return this.#store.size() === 0; }
  get(key) { return this.#store.get(key) ?? null; }
  getOrDefault(key, fallback) { return this.#store.has(key) ? this.#store.get(key) : fallback; }
  containsKey(key) { return this.#store.has(key); }
  containsValue(value) { return arrays.some(this.#entries(), entry => entry[1] === value); }
  put(key, value) { return this.#store.set(key, value); }
  putIfAbsent(key, value) { return this.#store.get(key) ?? this.#store.set(key, value); }
  computeIfAbsent(key, make) { return this.#store.get(key) ?? this.#store.set(key, make(key)) ?? this.#store.get(key); }
  remove(key) { return this.#store.remove(key); }
  keySet() { return this.#store.keys(); }
  values() { return arrays.map(this.#entries(), entry => entry[1]); }
  entrySet() { return arrays.map(this.#entries(), ([key, value]) => ({ key, value, getKey: () => key, getValue: () => value })); }
  forEach(action) { arrays.forEach(this.#entries(), ([key, value]) => action(key, value)); }
  toString() { return `{${join(arrays.map(this.#entries(), ([key, value]) => `${key}=${value}`), ', ')}}`; }
}

function newMap(entries, sorted) {
  const map = own.Map(!isObject(entries) ? [] : (entries[iterator] ?? null) === null ? entriesOf(source(entries)) : entries);
  const changing = change => (key, value) => {
    const before = maps.get(map, key) ?? null;
    change(map, key, value);
    return before;
  };
  return new JavaMap({
    size: () => maps.size(map),
    get: key => maps.get(map, key),
    has: key => maps.has(map, key),
    set: changing(put),
    remove: changing(maps.delete),
    keys: () => (sorted ? arrays.sort(listOf(maps.keys(map)), paidOrder(order)) : listOf(maps.keys(map))),
  });
}

/** A constructor's argument is a capacity, which is checked and not used, or a collection. */
function contents(given) {
  if (typeof given === 'number') chargeItems(given);
  return isObject(given) ? given : [];
}

class JavaRandom {
  nextDouble() { return random(); }
  nextBoolean() { return random() < 0.5; }
  nextInt(from, to) { return from === undefined ? (random() * 4294967296) | 0 : to === undefined ? floor(random() * numeric(from)) : numeric(from) + floor(random() * (numeric(to) - numeric(from))); }
}

for (const name of ['ArrayList', 'LinkedList', 'Vector', 'concurrent.CopyOnWriteArrayList']) {
  own[`java.util.${name}`] = function (given) {
    return (state.newList = given === undefined ? [] : listOf(contents(given)));
  };
  own[`java.util.${name}`].prototype = Array.prototype;
}
for (const name of ['Hash', 'LinkedHash', 'Tree']) {
  own[`java.util.${name}Set`] = function (given) { return new JavaSet(contents(given), name === 'Tree'); };
  own[`java.util.${name}Map`] = function (given) { return newMap(contents(given), name === 'Tree'); };
}
own['java.util.Random'] = function (seed) { return seed === undefined ? new JavaRandom() : deny('java.util.Random, with a seed,'); };
own['java.util.concurrent.ThreadLocalRandom.current'] = () => new JavaRandom();

provide('java.util.List.prototype', javaList);
provide('java.util.Set.prototype', JavaSet.prototype);
provide('java.util.Map.prototype', JavaMap.prototype);
provide('java.util.Iterator.prototype', JavaIterator.prototype);
provide('java.util.Random.prototype', JavaRandom.prototype);
provide('java.util.stream.Stream.prototype', JavaStream.prototype);
provide('java.util.stream.Collectors', { toList: () => list => listOf(list), toSet: () => list => new JavaSet(list) });
provide('java.util.List', { of: (...items) => items });
provide('java.util.Set', { of: (...items) => new JavaSet(items) });
provide('java.util.Arrays', { asList: (...items) => (items.length === 1 && isArray(items[0]) ? listOf(items[0]) : items) });
provide('java.util.Collections', {
  emptyList: () => [],
  singletonList: item => [item],
  unmodifiableList: list => freeze(listOf(list)),
  reverse: list => void arrays.reverse(paidList(list)),
  sort: (list, by) => void arrays.sort(paidList(list), paidOrder(by ?? order)),
  shuffle(list) {
    for (let i = paidList(list).length - 1; i > 0; i--) {
      const other = floor(random() * (i + 1));
      [list[i], list[other]] = [list[other], list[i]];
    }
  },
});

function parseWhole(text, bits) {
  const digits = `${text}`;
  const value = digits.length <= 40 && regexes.exec(/^[-+]?[0-9]+$/, digits) !== null ? BigInt(digits) : null;
  if (value === null || value >= 1n << bits || value < -(1n << bits)) throw new TypeError(`"${strings.slice(digits, 0, 40)}" is not a whole number of ${bits + 1n} bits`);
  return narrowed(value);
}

function parseDouble(text) {
  const value = text === null || strings.trim(paidText(text)) === '' ? NaN : numeric(text);
  if (value !== value) throw new TypeError(`"${strings.slice(`${text}`, 0, 40)}" is not a number`);
  return value;
}

const parseInteger = text => parseWhole(text, 31n);
const parseLong = text => parseWhole(text, 63n);
const parseBoolean = text => strings.toLowerCase(paidText(text)) === 'true';

provide('java.lang.Integer', { parseInt: parseInteger, valueOf: parseInteger, MAX_VALUE: 2 ** 31 - 1, MIN_VALUE: -(2 ** 31) });
provide('java.lang.Long', { parseLong, valueOf: parseLong, MAX_VALUE: 2n ** 63n - 1n, MIN_VALUE: -(2n ** 63n) });
provide('java.lang.Double', { parseDouble, valueOf: parseDouble, MAX_VALUE: Number.MAX_VALUE });
provide('java.lang.Float', { parseFloat: parseDouble });
provide('java.lang.Boolean', { parseBoolean, valueOf: parseBoolean });
provide('java.lang.String', { valueOf: value => `${value}` });
provide('java.lang.System', { currentTimeMillis: own['Date.now'] });
provide('java.lang.Math', { abs, random, floorMod: (a, b) => helpers.remainder(helpers.add(helpers.remainder(a, b), b), b), floorDiv: (a, b) => floor(numeric(a) / numeric(b)) });
own['java.lang.Math.PI'] = Math.PI;
for (const name of ['min', 'max', 'floor', 'ceil', 'round', 'pow', 'sqrt', 'log', 'exp']) own[`java.lang.Math.${name}`] = costs.numbers(Math[name]).method;

provide('java.lang.String.prototype', {
  equals(other) { return this === other; },
  equalsIgnoreCase(other) { return typeof other === 'string' && strings.toLowerCase(paidText(this)) === strings.toLowerCase(paidText(other)); },
  contains: costs.search(String.prototype.includes).method,
  isEmpty() { return this.length === 0; },
  isBlank() { return strings.trim(paidText(this)) === ''; },
  compareTo(other) { return order(paidText(this), `${other}`); },
  matches(pattern) { return regexes.exec(regex(`^(?:${pattern})$`), paidText(this)) !== null; },
  // An enum argument is read as its name.
  name() { return this; },
  hashCode() {
    const text = `${this}`;
    charge(trunc(text.length / 4));
    let hash = 0;
    for (let i = 0; i < text.length; i++) hash = (imul(31, hash) + strings.charCodeAt(text, i)) | 0;
    return hash;
  },
});

provide('java.lang.Number.prototype', {
  equals(other) { return this === other; },
  intValue() { return typeof this === 'bigint' ? Number(((this + 0x80000000n) & 0xffffffffn) - 0x80000000n) : numeric(this) | 0; },
  longValue() { return typeof this === 'bigint' ? this : trunc(numeric(this)); },
  doubleValue() { return numeric(this); },
  hashCode() {
    if (typeof this === 'number' && this === (this | 0)) return this;
    const bits = BigInt(typeof this === 'bigint' ? this : trunc(numeric(this)));
    return Number((bits ^ unsigned(bits, 32n)) & 0xffffffffn) | 0;
  },
});

/** The Java classes that the policy allows, by name. lockdown.js fills it. */
const javaClasses = create(null);

/** A class, or a package whose members are classes and packages. */
function javaName(name) {
  if (name !== strings.toLowerCase(name)) return javaClasses[name] ?? deny(name);
  return new Proxy(freeze(create(null)), { get: (target, part) => (typeof part === 'string' ? javaName(name === '' ? part : `${name}.${part}`) : undefined) });
}

helpers.java = javaName;
helpers.each = items => (items == null ? [] : items instanceof JavaMap ? arrays.map(listOf(items), entry => entry[1]) : isObject(items) && !isArray(items) && (items[iterator] ?? null) === null ? arrays.map(entriesOf(source(items)), entry => entry[1]) : items);
provide('Java', { type: name => javaClasses[`${name}`] ?? deny(`${name}`), from: items => listOf(items), to: items => listOf(items) });
