// Java's classes and values, as Nashorn shows them. They stay in Java: a script holds a proxy that
// knows a number, and each use goes through `host`. Only `new ArrayList()` is an array of the realm's.

const isQuick = setOf(settings[5]);
const isJavaType = setOf(settings[6]);

/** For this run: the number of each proxy, the proxy of each number, and the objects that Java knows by number. */
let handles = null;
let proxies = null;
let guests = null;
let guestNumbers = null;
let thrownByGuest;

const handleOf = value => (handles === null ? undefined : maps.get(handles, value));

/** A value as it crosses to Java. */
const pack = value => ((typeof value === 'object' && value !== null) || typeof value === 'function' ? packObject(value, handleOf(value)) : value ?? null);

const packObject = (object, handle) =>
  handle !== undefined ? ['java', handle]
  : object[URL_OF] !== undefined ? ['invoker', object[INDEX]]
  : object[POSITION] !== undefined ? ['url', object[POSITION]]
  : object instanceof Set ? pack(listOf(object))
  : [isArray(object) ? 'list' : typeof object === 'function' ? 'function' : 'guest', maps.get((guestNumbers ??= new Map()), object) ?? newGuest(object)];

function newGuest(object) {
  maps.set(guestNumbers, object, (guests ??= []).length);
  push(guests, object);
  return guests.length - 1;
}

/** As an argument, undefined is no null to Java. */
const UNDEFINED = freeze({ toString: () => 'undefined' });
const packArgument = value => (typeof value === 'string' || typeof value === 'number' ? value : pack(value === undefined ? UNDEFINED : value));

/** What Java asks of the realm's objects. */
function guest(operation, number, ...packed) {
  let reply = null;
  try {
    const object = guests[number];
    const args = copyOf(packed, unwrap);
    if (operation === 'size') reply = object.length;
    else if (operation === 'get') reply = pack(object[args[0]]);
    else if (operation === 'call') reply = pack(apply(object, undefined, args));
    else if (operation === 'text') reply = paidText(object);
    else if (operation === 'set') object[args[0]] = args[1];
    else if (args[0] === object.length && args.length > 2) push(object, args[2]);
    else helpers.sized(apply(nativeSplice, paidList(object), args) && object);
  } catch (error) {
    thrownByGuest = error;
    reply = ['threw', 0];
  }
  return reply;
}
const nativeSplice = Array.prototype.splice;

const callJava = (receiver, name, args) => exchange(followedBy(['call', pack(receiver), name], args, packArgument));

/** The members of Java's that the realm answers itself. Each leaves what is unusual to Java, by returning undefined. */
const QUICK = {
  'List.size': list => list.length,
  'List.isEmpty': list => list.length === 0,
  'List.get': (list, index) => (typeof index === 'number' ? list[index] : undefined),
  'List.add': (list, item) => (push(list, item), true),
  'String.equals': (text, other) => text === other,
  'String.isEmpty': text => text.length === 0,
  'String.length': text => text.length,
  'String.contains': (text, part) => (typeof part === 'string' && text.length + part.length <= SMALL ? strings.includes(text, part) : undefined),
  // An enum argument is read as its name.
  'String.name': text => text,
};
const quick = { List: create(null), String: create(null) };
for (const member in QUICK) if (isQuick[member]) quick[member.split('.')[0]][member.split('.')[1]] = QUICK[member];

/** The names that mean something else on Java's lists than on an array. */
const isJavasOwn = setOf('toString length push pop');

/** Calls a method that Java has. An object's own member of that name comes first. */
helpers.send = (value, name, args) => {
  const handle = typeof value === 'string' ? undefined : handleOf(value);
  return handle === undefined || (name in Array.prototype && !isJavasOwn[name] && isArray(value))
    ? sendToOwn(value, name, args, handle !== undefined)
    : exchange(followedBy(['callOn', handle, name], args, packArgument));
};

function sendToOwn(value, name, args, isProxy) {
  // The engine's own words for this depend on how many names it has seen here.
  if (value == null) throw new TypeError(`Cannot read property '${name}' of ${value}`);
  const member = value[name];
  let result;
  if (typeof member === 'function' && !(name === 'sort' && args[0] === null)) {
    result = apply(member, value, args);
  } else if (name === 'getMessage' && value instanceof Error) {
    result = value.message;
  } else {
    if (typeof value !== 'string' && isObject(value) && !isArray(value)) throw new TypeError(`${name} is not a function`);
    const method = (typeof value === 'string' ? quick.String : isArray(value) && !isProxy ? quick.List : NOTHING)[name];
    if (typeof method === 'function' && method.length === args.length + 1) result = method(value, args[0]);
    if (result === undefined) result = callJava(value, name, args);
  }
  return result;
}

const readOnly = () => {
  throw new TypeError('this object is read-only');
};
const plainProperty = value => ({ value, writable: true, enumerable: true, configurable: true });
const indexNamed = key => (typeof key === 'string' && key.length < 10 && `${key >>> 0}` === key ? key >>> 0 : -1);
const isGetter = name => name.length > 3 && strings.startsWith(name, 'get') && name[3] <= 'Z';
const method = (proxy, name) => (...args) => callJava(proxy, name, args);

/** The traps that all proxies share. Each kind inherits them, which costs less than copying them. */
class Traps {
  constructor(handle, fixed) {
    this.handle = handle;
    /** What has been read of a part of the call, which cannot change. */
    this.known = fixed ? create(null) : null;
  }
  read(key, operation, operand) {
    return this.known === null ? ask(operation, this.handle, operand) : this.known[key] !== undefined ? this.known[key] : (this.known[key] = ask(operation, this.handle, operand));
  }
  set() { readOnly(); }
  defineProperty() { readOnly(); }
  deleteProperty() { readOnly(); }
  preventExtensions() { readOnly(); }
}

class ListTraps extends Traps {
  size() { return this.read('length', 'size'); }
  get(target, key) {
    const index = key === 'length' ? -1 : indexNamed(key);
    return index >= 0 ? this.read(key, 'item', index) : key === 'length' ? this.size() : key === 'toString' ? method(proxies[this.handle], key) : target[key];
  }
  set(target, key, value) { return indexNamed(key) < 0 ? readOnly() : (callJava(proxies[this.handle], 'set', [indexNamed(key), value]), true); }
  has(target, key) { return indexNamed(key) >= 0 ? indexNamed(key) < this.size() : key in target; }
  ownKeys() { return [...arrayFrom({ length: this.size() }, (none, i) => `${i}`), 'length']; }
  getOwnPropertyDescriptor(target, key) { return indexNamed(key) >= 0 && this.has(target, key) ? plainProperty(this.get(target, key)) : getOwnPropertyDescriptor(target, key); }
}

/** A collection without positions. It reads as an array of its items as they are just then. */
class SetTraps extends ListTraps {
  get(target, key) {
    if (key === 'length' || key === 'toString') return super.get(target, key);
    const items = ask('items', this.handle);
    return typeof items[key] === 'function' ? (...args) => apply(items[key], items, args) : items[key];
  }
}

class MapTraps extends Traps {
  get(target, key, proxy) {
    if (typeof key === 'symbol') return undefined;
    return this.read(key, 'entry', key) ?? (key === 'hasOwnProperty' ? name => this.has(target, `${name}`) : key === 'get' || key === 'getOrDefault' || key === 'toString' || (this.known !== null && isGetter(key)) ? method(proxy, key) : null);
  }
  /** The key that the script wrote may be a number, which only `slot` has seen. */
  set(target, key, value, proxy) { return callJava(proxy, 'put', [state.object === proxy && `${state.key}` === key ? state.key : key, value]), true; }
  has(target, key) { return typeof key !== 'symbol' && ask('has', this.handle, key); }
  ownKeys() {
    const keys = ask('keys', this.handle);
    charge(keys.length);
    return keys;
  }
  getOwnPropertyDescriptor(target, key) {
    const value = typeof key === 'symbol' || this.known !== null ? null : this.read(key, 'entry', key);
    return value !== null || this.has(target, key) ? plainProperty(value ?? this.read(key, 'entry', key)) : undefined;
  }
}

class ObjectTraps extends Traps {
  get(target, key, proxy) {
    if (typeof key === 'symbol') return undefined;
    if (key === 'toString' || key === 'valueOf' || key === 'toJSON') return () => callJava(proxy, key === 'valueOf' && this instanceof NumberTraps ? 'doubleValue' : 'toString', []);
    const value = this.known !== null && isGetter(key) ? METHOD : ask('property', this.handle, key);
    return value === METHOD ? method(proxy, key) : value;
  }
}

class NumberTraps extends ObjectTraps {}

const METHOD = freeze({});
const TRAPS = { list: ListTraps, set: SetTraps, map: MapTraps, object: ObjectTraps, number: NumberTraps };
const KINDS_IN_A_CALL = Object.fromEntries(keysOf(TRAPS).map(kind => [`call's ${kind}`, kind]));

function newProxy(handle, tag) {
  const fixed = tag[0] === 'c';
  const kind = fixed ? KINDS_IN_A_CALL[tag] : tag;
  const proxy = new Proxy(kind === 'list' || kind === 'set' ? [] : {}, new TRAPS[kind](handle, fixed));
  maps.set((handles ??= new Map()), proxy, handle);
  return proxy;
}

const proxyOf = (handle, tag) => ((proxies ??= [])[handle] ??= newProxy(handle, tag));

/** An array that prints as a Java list does. */
class JavaList extends Array {
  toString() { return callJava(this, 'toString', []); }
}

const newList = args =>
  args.length === 0 ? (state.newList = new JavaList())
  : isArray(args[0]) || args[0] instanceof Set ? setPrototypeOf(listOf(args[0]), JavaList.prototype)
  : ask('static', 'java.util.ArrayList', 'new', pack(args[0])) && newList([]);

const FUNCTIONAL = { __proto__: null, 'java.util.Comparator': 'compare', 'java.util.function.Predicate': 'test', 'java.util.function.Function': 'apply' };

function newObject(type, args) {
  const given = args[0];
  return type === 'java.util.ArrayList' && isQuick['ArrayList.new'] && args.length < 2 ? newList(args)
    : FUNCTIONAL[type] !== undefined ? (typeof given === 'function' ? given : (...operands) => given[FUNCTIONAL[type]](...operands))
    : typeof given !== 'object' || given === null || handleOf(given) !== undefined || !strings.endsWith(type, 'Map') ? helpers.invoke(type, 'new', args)
    : newMap(type, given);
}

function newMap(type, given) {
  const map = helpers.invoke(type, 'new', []);
  for (const [key, value] of given instanceof Map ? given : entriesOf(source(given))) callJava(map, 'put', [key, value]);
  return map;
}

function isInstance(type, value) {
  if (arrays.includes(['java.lang.Integer', 'java.lang.Long', 'java.lang.Double'], type) && isNumeric(value)) deny(`telling ${type} from other numbers`);
  const isJavas = !isArray(value) || value instanceof JavaList || value === state.invokers || handleOf(value) !== undefined;
  return isJavas && (value instanceof JavaList && type === 'java.util.ArrayList' ? true : ask('instance', type, pack(value)));
}

helpers.invoke = (type, name, args) => exchange(followedBy(['static', type, name], args, type === 'routing' ? pack : packArgument));

const STATELESS = { set: readOnly, defineProperty: readOnly, deleteProperty: readOnly, preventExtensions: readOnly };
const javaClasses = create(null);

function classOf(type) {
  const member = name => {
    const value = ask('constant', type, name);
    return value === METHOD ? (...args) => helpers.invoke(type, name, args) : value;
  };
  return new Proxy(apply(nativeBind, function () {}, []), {
    ...STATELESS,
    get: (target, name) => (name === hasInstance ? value => isInstance(type, value) : typeof name === 'string' ? member(name) : undefined),
    apply: (target, self, args) => newObject(type, args),
    construct: (target, args) => toObject(newObject(type, args)),
  });
}

/** A class, or a package whose members are classes and packages. */
const javaName = written => javaClasses[written] ?? lookUp(written);

function lookUp(written) {
  const name = strings.replace(written, 'com.alibaba.dubbo.common.utils.', 'org.apache.dubbo.common.utils.');
  if (isJavaType[name]) return (javaClasses[name] ??= classOf(name));
  if (name !== strings.toLowerCase(name) || name === 'routing') return helpers.globals[name] === context ? context : deny(name);
  return new Proxy(freeze(create(null)), { get: (target, part) => (typeof part === 'string' ? javaName(name === '' ? part : `${name}.${part}`) : undefined) });
}
helpers.java = javaName;
helpers.newJava = (type, args) => (javaName(type), newObject(type, args));

/** What Nashorn's `for each` goes over. */
helpers.each = items => {
  if (handleOf(items) !== undefined && !isArray(items)) return callJava(items, 'values', []);
  return items == null ? [] : isObject(items) && items[iterator] === undefined ? valuesOf(source(items)) : items;
};

provide('Java', {
  type: name => (`${name}` === strings.toLowerCase(`${name}`) ? deny(`${name}`) : javaName(`${name}`)),
  from: items => (items === null ? null : listOf(items)),
  to(items, type) {
    const isList = type === 'java.util.List' || type === 'java.util.Collection' || type === javaClasses['java.util.List'];
    if (type !== undefined && !isList && !(typeof type === 'string' && (strings.endsWith(type, 'Object[]') || strings.endsWith(type, 'Invoker[]') || (strings.endsWith(type, 'String[]') && arrays.every(paidList(items), item => typeof item === 'string'))))) deny('Java.to with this type');
    return type !== undefined && isList ? setPrototypeOf(listOf(items), JavaList.prototype) : listOf(items);
  },
});

// These take effect when a script is loaded, and are written out as nothing.
own.importPackage = own.importClass = own.JavaImporter = () => deny('an import that is computed');
