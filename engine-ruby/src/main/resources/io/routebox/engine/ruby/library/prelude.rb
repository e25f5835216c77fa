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
    raise ArgumentError, 'no block given' unless block_given?
    runs = []
    each { |item| runs.empty? || yield(runs.last.last, item) ? runs << [item] : runs.last << item }
    runs.each
  end

  def chunk_while = !block_given? ? slice_when : slice_when { |before, after| !yield(before, after) }
end

class Range
  def step(by = 1)
    __deny('Range#step that is not upwards over numbers') unless by.is_a?(Numeric) && by > 0 && self.begin.is_a?(Numeric)
    return [].tap { |items| step(by) { |item| items << item } }.each unless block_given?

    # With fractions, the last step is rounded onto the end.
    if [self.begin, self.end, by].any?(Float) && self.end && !exclude_end?
      self.begin.step(self.end, by) { |item| yield item }
      return self
    end

    turns = 0
    while cover?(item = self.begin + turns * by)
      yield item
      turns += 1
    end
    self
  end
end

class Array
  # JRuby's own drops the fallback once each is a paid method.
  def find(*fallback, &test) = test || fallback.empty? ? each.find(*fallback, &test) : __deny('find with a fallback and no block')
  alias detect find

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
  def clone = dup
  alias add_all addAll
  alias is_empty isEmpty
end

class Set
  def addAll(items) = size < merge(items).size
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
  def self.new(text = '', *options) = text.is_a?(String) && options.empty? ? text.dup : __deny('String.new of anything but a string')

  def equals(other) = self == other
  def equalsIgnoreCase(other) = other.is_a?(String) && downcase == other.downcase
  def contains(part) = include?(part)
  def startsWith(part) = start_with?(part)
  def endsWith(part) = end_with?(part)
  def isEmpty = empty?

  # Unlike hash, the same in every process.
  def hashCode = __class('java.util.Objects').hashCode(self)
end

# The standard library. Its parts that are written in Java are in StandardLibrary.

module JSON
  class ParserError < StandardError; end
  def self.dump(value) = generate(value)
end

class Object
  def to_json = JSON.generate(self)
end

module Zlib; end

module Digest
  { MD5: 'MD5', SHA1: 'SHA-1', SHA256: 'SHA-256' }.each do |name, algorithm|
    const_set(name, Module.new do
      define_singleton_method(:digest) { |text| Digest.of(algorithm, text) }
      def self.hexdigest(text) = digest(text).bytes.map { |byte| byte.to_s(16).rjust(2, '0') }.join
      def self.base64digest(text) = Base64.strict_encode64(digest(text))
    end)
  end
end

module Base64
  def self.strict_encode64(text) = __class('java.util.Base64').getEncoder.encodeToString(text.to_str.bytes)
  def self.strict_decode64(text) = __decode64(text.to_str, 'm0')
  def self.decode64(text) = __decode64(text.to_str, 'm')

  def self.urlsafe_decode64(text)
    text = text.to_str
    strict_decode64((text.end_with?('=') ? text : text.ljust((text.length + 3) & ~3, '=')).tr('-_', '+/'))
  end
end

module SecureRandom
  def self.random_number(limit = 0) = limit.is_a?(Numeric) && limit <= 0 ? rand : Random.rand(limit)
  def self.uuid = __class('java.util.UUID').randomUUID.to_s
end

class IPAddr
  class InvalidAddressError < ArgumentError; end

  # The catalog lacks these, so they are denials, where Ruby would find them missing and go on.
  def to_i = nil
  def <=>(other) = nil
  def coerce(other) = nil

  def initialize(text = nil, *family)
    __deny('an IPAddr of anything but one string') unless text.is_a?(String) && family.empty?
    @range = text.dup
    @address = @range.split('/', 2).first.to_s
    raise InvalidAddressError, "invalid address: #{text}" unless (__class('routing').inRange(@address, @range) rescue false) && @address.count(':') != 1
  end

  def include?(other) = (other = IPAddr.new(other) unless other.is_a?(IPAddr); other.prefix >= prefix && other.within?(@range))
  def ===(other) = include?(other)
  def ==(other) = other.is_a?(IPAddr) && prefix == other.prefix && include?(other)
  def prefix = @range.include?('/') ? @range.split('/').last.to_i : ipv4? ? 32 : 128
  def ipv4? = !ipv6?
  def ipv6? = @address.include?(':')
  def private? = %w[10.0.0.0/8 172.16.0.0/12 192.168.0.0/16 fc00::/7].any? { |range| within?(range) }
  def within?(range) = __class('routing').inRange(@address, range)
end

module Gem
  class Version
    include Comparable

    def self.correct?(text) = text.to_s.strip.match?(/\A([0-9]++(\.[0-9a-zA-Z]++)*+(-[0-9A-Za-z.-]++)?)?\z/)

    def initialize(text)
      raise ArgumentError, "Malformed version number string #{text}" unless Version.correct?(text)
      @text = text.to_s.strip.empty? ? '0' : text.to_s.strip.gsub('-', '.pre.')
    end

    def <=>(other)
      other = Version.new(other) if other.is_a?(String) && Version.correct?(other)
      __class('routing').compareVersions(@text, other.to_s) if other.is_a?(Version)
    end
    def to_s = @text.dup
  end
end

class Time
  # Only the forms that name a whole date, which owe nothing to the clock.
  def self.parse(text)
    parts = /\A(\d{4})-(\d\d)-(\d\d)(?:[T ](\d\d):(\d\d)(?::(\d\d))?)? ?(Z|UTC|[-+]\d\d:?\d\d)?\z/.match(text) or __deny('Time.parse on this form of a time')
    numbers = parts.captures.first(6).map(&:to_i)
    parts[7].nil? ? local(*numbers) : parts[7].size < 4 ? utc(*numbers) : new(*numbers, "#{parts[7][0, 3]}:#{parts[7][-2, 2]}")
  end

  def self.iso8601(text) = text[10] == 'T' ? parse(text) : raise(ArgumentError, "invalid xmlschema format: #{text}")
  def iso8601 = strftime(utc? ? '%Y-%m-%dT%H:%M:%SZ' : '%Y-%m-%dT%H:%M:%S%:z')
end
