// Puts one of JavaScript's own built-ins behind its price. The signature beside its entry in the
// catalog says which operands have to be converted first, so that they can be measured.

/** Operands up to this size are not worth asking Java about: no built-in is slow on them. */
const SMALL = 256;

/** How many items a built-in will take a value to have. */
const lengthOf = value => (typeof value === 'string' || isArray(value) ? value.length : value instanceof Map || value instanceof Set ? value.size : countIn(value?.length));
const countIn = length => (isObject(length) ? deny('a length that is an object') : trunc(numeric(length)) || 0);

function paidList(value) {
  chargeItems(lengthOf(value));
  return value;
}

function naturalOrder(a, b) {
  const x = `${a}`;
  const y = `${b}`;
  charge(1 + trunc(min(x.length, y.length) / CHARACTERS_PER_STEP));
  return x < y ? -1 : x > y ? 1 : 0;
}

/** A number is converted when the built-in asks for it, as the language has it. */
const guardedNumber = value => (isObject(value) ? { valueOf: () => numeric(value) } : typeof value === 'bigint' ? Number(value) : parsable(value));

const CONVERSIONS = {
  '-': value => value,
  t: value => (value === undefined ? value : `${value}`),
  s: value => (value === undefined || value instanceof RegExp || typeof value === 'function' ? value : `${value}`),
  r: value => (value instanceof RegExp ? value : regex(value)),
  g: value => (value instanceof RegExp ? value : regex(value, 'g')),
  n: guardedNumber,
  N: value => (value === undefined ? value : numeric(value)),
  l: paidList,
  k: source,
  // Every comparison is a step, even one that a built-in makes.
  o: order => (order === undefined ? naturalOrder : typeof order === 'function' ? (a, b) => (charge(1), numeric(order(a, b))) : handleOf(order) === undefined ? order : (a, b) => callJava(order, 'compare', [a, b])),
};

const extent = value => (typeof value === 'string' || isArray(value) ? value.length : 0);
const measure = value => (typeof value === 'string' || typeof value === 'number' ? value : isArray(value) ? ['size', value.length] : null);

function paid(entry, native, signature, priced) {
  const takesText = signature[0] === 't';
  const takesList = signature[0] === 'l';
  const repeats = signature.endsWith('*');
  const kinds = signature.slice(2, repeats ? -1 : undefined);
  const conversions = Array.from(kinds, kind => CONVERSIONS[kind]);
  const rest = repeats ? conversions[conversions.length - 1] : CONVERSIONS['-'];
  const counts = kinds[0] === 'N';
  const searches = signature === 'l:-n';
  const { method } = {
    method(...args) {
      // Looking for a number or a short text in a short list costs one step, as below, without the calls that work that out.
      if (searches && args.length === 1 && isArray(this) && this.length < ITEMS_PER_STEP && this.length <= MAX_ITEMS && (typeof args[0] === 'number' || (typeof args[0] === 'string' && args[0].length <= SMALL - ITEMS_PER_STEP))) {
        if (--state.fuel < 0) refuel();
        return apply(native, this, args);
      }
      const receiver = takesText && typeof this !== 'string' && this != null ? `${this}` : this;
      if (takesList) chargeItems(lengthOf(receiver));
      let size = typeof receiver === 'string' ? receiver.length : extent(receiver);
      for (let i = 0, count = args.length; i < count; i++) {
        const convert = conversions[i] ?? rest;
        const arg = args[i];
        if (convert !== guardedNumber || typeof arg !== 'number') size += extent((args[i] = convert(arg)));
      }
      if (priced && (size > SMALL || (counts && args[0] * (size + 1) > SMALL))) exchange(followedBy(['pay', entry, measure(receiver)], args, measure));
      const result = apply(native, receiver, args);
      if ((takesList && lengthOf(receiver) > MAX_ITEMS) || (typeof result === 'object' && isArray(result) && result.length > MAX_ITEMS)) limit('COLLECTION_SIZE');
      if (typeof result === 'string' && result.length > MAX_STRING) limit('STRING_LENGTH');
      return result;
    },
  };
  return named(method, native);
}

/** Gives a shim the name and the length of its built-in. */
const named = (method, native) => defineProperty(defineProperty(method, 'name', { value: native.name }), 'length', { value: native.length });
