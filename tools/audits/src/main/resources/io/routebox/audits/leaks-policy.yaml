# The audit of leaks runs under this. The provider's protocol and its owner differ between the two JVMs.
version: 1
timeZone: utc
deny:
  views: [Invoker.toString, URL.toString, URL.toFullString, URL.getProtocol]
hide:
  parameters: [owner]
