# Sends testers, and five users in a hundred, to the canary while it is up.
def route(invokers, invocation)
  user = invocation.arguments[0]
  wanted = invocation.get_attachment('lane') == 'canary' || (user && user % 100 < 5)
  canaries, stable = invokers.partition { |p| p.url.get_parameter('lane') == 'canary' }
  wanted && canaries.any?(&:available?) ? canaries.select(&:available?) : stable
end
