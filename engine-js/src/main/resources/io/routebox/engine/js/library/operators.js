// Operators. A whole number beyond 2^53 is a BigInt, so that a 64-bit id keeps its digits. Here it
// mixes with numbers as a Java long would, and is kept small, since nothing can stop a huge power.

const MAX_BITS = 1000;
const BIG = 1n << BigInt(MAX_BITS);
const tooBig = () => end('bound', `a whole number of more than ${MAX_BITS} bits`);

/** The language's ToPrimitive. Without a hint, a date prefers its text. */
const primitive = (value, asNumber) => (isObject(value) ? primitiveOf(value, asNumber) : value);

function primitiveOf(value, asNumber) {
  const textFirst = !asNumber && value instanceof Date;
  for (let turn = 0; turn < 2; turn++) {
    const method = (turn === 0) === textFirst ? value.toString : value.valueOf;
    const result = typeof method === 'function' ? apply(method, value, []) : value;
    if (!isObject(result)) return result;
  }
  throw new TypeError('Cannot convert object to primitive value');
}

/** The engine reads "0x..." as a number, and any digits as a BigInt, in quadratic time. */
const parsable = (value, asBigInt) => (typeof value !== 'string' || value.length <= MAX_BITS ? value : parsableText(value, asBigInt));

function parsableText(value, asBigInt) {
  chargeText(value.length);
  const start = strings.slice(strings.trimStart(value), 0, 2);
  return asBigInt || (start[0] === '0' && start.length === 2 && strings.includes('xXoObB', start[1])) ? tooBig() : value;
}

const numeric = value => (typeof value === 'number' ? value : Number(parsable(primitive(value, true))));
const operand = value => (typeof (value = primitive(value, true)) === 'bigint' ? value : numeric(value));
const bounded = big => (big >= BIG || big <= -BIG ? tooBig() : big);
const narrowed = big => (isSafeInteger(Number(big)) ? Number(big) : big);

/** The slow way of an operator, for operands that are not both numbers. */
function mixed(operator, left, right, grows) {
  const a = operand(left);
  const b = operand(right);
  return (typeof a === 'number' && typeof b === 'number') || !isInteger(Number(a)) || !isInteger(Number(b)) ? operator(Number(a), Number(b)) : onBigInts(operator, a, b, grows);
}

function onBigInts(operator, a, b, grows) {
  if (grows && (b > MAX_BITS || b < -MAX_BITS)) tooBig();
  if (grows) charge(trunc(max(0, Number(b))));
  const result = bounded(operator(BigInt(a), BigInt(b)));
  return typeof a === typeof b ? result : narrowed(result);
}

function add(left, right) {
  const a = primitive(left, false);
  const b = primitive(right, false);
  return typeof a === 'string' || typeof b === 'string' ? a + b : mixed((x, y) => x + y, a, b);
}

/** With a number on either side, the fraction is kept wherever a number can hold it. */
function divide(left, right) {
  const a = operand(left);
  const b = operand(right);
  if (typeof a === typeof b) return a / b;
  if (!isInteger(Number(a)) || !isInteger(Number(b)) || b == 0) return Number(a) / Number(b);
  const whole = narrowed(BigInt(a) / BigInt(b));
  const exact = typeof whole === 'bigint' ? whole : whole + Number(BigInt(a) % BigInt(b)) / Number(b);
  return typeof whole === 'bigint' || trunc(exact) === whole ? exact : whole;
}

function compare(operator, left, right, asNumber) {
  const a = primitive(left, asNumber);
  const b = primitive(right, asNumber);
  return typeof a === typeof b ? operator(a, b) : operator(parsable(a, typeof b === 'bigint'), parsable(b, typeof a === 'bigint'));
}

const looselyEqual = (a, b) => (a == null || b == null || (isObject(a) && isObject(b)) ? a == b : compare((x, y) => x == y, a, b, false));
const unsigned = (a, b) => (typeof a === 'bigint' ? (a & 0xffffffffffffffffn) >> (b & 63n) : a >>> b);
const isNumeric = value => typeof value === 'number' || typeof value === 'bigint';

/** Whether each is a number or a short text, on which the language's own operator is right and quick. */
const areSmall = (a, b) => (typeof a === 'number' || (typeof a === 'string' && a.length <= MAX_BITS)) && (typeof b === 'number' || (typeof b === 'string' && b.length <= MAX_BITS));

// Each is written out, so that the engine can specialize it for numbers.
Object.assign(helpers, {
  add: (a, b) => (typeof a === 'number' && typeof b === 'number' ? a + b : add(a, b)),
  subtract: (a, b) => (areSmall(a, b) ? a - b : mixed((x, y) => x - y, a, b)),
  multiply: (a, b) => (areSmall(a, b) ? a * b : mixed((x, y) => x * y, a, b)),
  divide,
  remainder: (a, b) => (areSmall(a, b) ? a % b : mixed((x, y) => x % y, a, b)),
  power: (a, b) => mixed((x, y) => x ** y, a, b, true),
  shiftLeft: (a, b) => mixed((x, y) => x << y, a, b, true),
  shiftRight: (a, b) => mixed((x, y) => x >> y, a, b, true),
  shiftUnsigned: (a, b) => mixed(unsigned, a, b),
  and: (a, b) => mixed((x, y) => x & y, a, b),
  or: (a, b) => mixed((x, y) => x | y, a, b),
  xor: (a, b) => mixed((x, y) => x ^ y, a, b),
  toNumber: operand,
  equal: (a, b) => a === b || (typeof a !== typeof b && (areSmall(a, b) ? a == b : looselyEqual(a, b))),
  unequal: (a, b) => a !== b && (typeof a === typeof b || (areSmall(a, b) ? a != b : !looselyEqual(a, b))),
  // For a literal of more than 53 bits, which is a number and an id at once.
  same: (a, b) => (isNumeric(a) && isNumeric(b) ? (typeof a === typeof b ? a === b : Number(a) === Number(b)) : false),
  different: (a, b) => !helpers.same(a, b),
  less: (a, b) => (areSmall(a, b) ? a < b : compare((x, y) => x < y, a, b, true)),
  greater: (a, b) => (areSmall(a, b) ? a > b : compare((x, y) => x > y, a, b, true)),
  atMost: (a, b) => (areSmall(a, b) ? a <= b : compare((x, y) => x <= y, a, b, true)),
  atLeast: (a, b) => (areSmall(a, b) ? a >= b : compare((x, y) => x >= y, a, b, true)),
});
