# Methods that Routebox adds before the runtime is stripped. Like JRuby's own, each needs an entry
# in ruby.allow, and all that it calls is checked and paid for.

class Exception
  # Gathering one is slow, and it would show the host's frames.
  def backtrace = []
end

module Kernel
  def tap = (yield self; self)
end

# Where one has a name of Ruby's own, it replaces a method whose work could not be paid for.
module Enumerable
  def slice_when
    runs = []
    each { |item| runs.empty? || yield(runs.last.last, item) ? runs << [item] : runs.last << item }
    runs.each
  end

  def chunk_while = slice_when { |before, after| !yield(before, after) }
end

class Range
  def step(by = 1)
    raise ArgumentError, 'the step must be positive' unless by > 0
    return [].tap { |items| step(by) { |item| items << item } }.each unless block_given?

    turns = 0
    while cover?(item = self.begin + turns * by)
      yield item
      turns += 1
    end
    self
  end
end

class Array
  def values_at(*places) = places.flat_map { |place| place.is_a?(Range) ? self[place] || [] : [self[place]] }
  def shuffle = sort_by { rand }
  def sample(count = nil) = count ? shuffle.first(count) : self[rand([size, 1].max)]

  def get(index) = index < 0 ? raise(IndexError, "index #{index} is negative") : fetch(index)
  def add(*given) = given.size == 2 ? (insert(*given); nil) : (self << given.fetch(0); true)
  def set(index, item) = (old = get(index); self[index] = item; old)
  def remove(what) = what.is_a?(Integer) ? delete_at(what) : (at = index(what); delete_at(at) if at; !!at)
  def addAll(items) = (concat(items.to_a); !items.empty?)
  def removeAll(items) = !!reject! { |item| items.include?(item) }
  def retainAll(items) = !!select! { |item| items.include?(item) }
  def contains(item) = include?(item)
  def indexOf(item) = index(item) || -1
  def subList(from, to) = self[from...to]
  def isEmpty = empty?
  def toArray = dup
  alias add_all addAll
  alias is_empty isEmpty
end

class Set
  def addAll(items) = (merge(items); true)
  def remove(item) = !!delete?(item)
  def contains(item) = include?(item)
  def isEmpty = empty?
end

class Hash
  def get(key) = self[key]
  def put(key, value) = (old = self[key]; self[key] = value; old)
  def getOrDefault(key, default) = fetch(key, default)
  def remove(key) = delete(key)
  def containsKey(key) = key?(key)
  def keySet = keys
  def isEmpty = empty?
end

class String
  def self.new(text = '') = text.to_str.dup

  def equals(other) = self == other
  def equalsIgnoreCase(other) = other.is_a?(String) && downcase == other.downcase
  def contains(part) = include?(part)
  def startsWith(part) = start_with?(part)
  def endsWith(part) = end_with?(part)
  def isEmpty = empty?

  # Unlike hash, the same in every process.
  def hashCode
    units = codepoints.flat_map { |c| c > 0xffff ? [0xd7c0 + (c >> 10), 0xdc00 + (c & 0x3ff)] : [c] }
    code = units.inject(0) { |sum, unit| (sum * 31 + unit) & 0xffffffff }
    code > 0x7fffffff ? code - 0x100000000 : code
  end
end

# Stand-ins for Java's classes. Language.constantOf gives their names.
def self.stand_in(*names, &body)
  names.each { |name| Object.const_set("J_#{name.tr('.', '_')}", Module.new(&body)) }
end

stand_in('java.util.ArrayList', 'java.util.LinkedList') do
  def self.new(items = 0) = items.is_a?(Integer) ? [] : items.to_a.dup
end

stand_in('java.util.HashSet', 'java.util.LinkedHashSet') do
  def self.new(items = 0) = items.is_a?(Integer) ? Set.new : Set.new(items.to_a)
end

stand_in('java.util.HashMap', 'java.util.LinkedHashMap') do
  def self.new(entries = 0) = entries.is_a?(Integer) ? {} : entries.to_h.dup
end

stand_in('java.util.Arrays') { def self.asList(*items) = items.flatten(1) }

stand_in('java.util.Collections') do
  def self.emptyList = [].freeze
  def self.singletonList(item) = [item].freeze
end

stand_in('java.lang.Math') do
  def self.random = rand
  def self.abs(x) = x.abs
  def self.min(x, y) = x < y ? x : y
  def self.max(x, y) = x > y ? x : y
  def self.floor(x) = x.floor.to_f
  def self.ceil(x) = x.ceil.to_f
  def self.round(x) = (x + 0.5).floor
  def self.floorMod(x, y) = x % y
  def self.pow(x, y) = x.to_f**y
  def self.sqrt(x) = Math.sqrt(x)
end

stand_in('java.lang.Integer') do
  def self.parseInt(text, radix = 10) = Integer(text, radix)
  def self.parse_int(text, radix = 10) = Integer(text, radix)
  def self.valueOf(text) = Integer(text.to_s, 10)
end

stand_in('java.lang.Long') do
  def self.parseLong(text, radix = 10) = Integer(text, radix)
  def self.parse_long(text, radix = 10) = Integer(text, radix)
  def self.valueOf(text) = Integer(text.to_s, 10)
end

stand_in('java.lang.Double') do
  def self.parseDouble(text) = Float(text)
  def self.parse_double(text) = Float(text)
  def self.valueOf(text) = Float(text)
end

stand_in('java.lang.System') { def self.currentTimeMillis = (Time.now.to_f * 1000).round }
