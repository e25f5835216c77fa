// Sends testers, and five users in a hundred, to the canary while it is up.
def route(invokers, invocation) {
  def user = invocation.arguments[0]
  def wanted = invocation.getAttachment('lane') == 'canary' || (user != null && user % 100 < 5)
  def (canaries, stable) = invokers.split { it.url.getParameter('lane') == 'canary' }
  (wanted ? canaries.findAll { it.available } : []) ?: stable
}
