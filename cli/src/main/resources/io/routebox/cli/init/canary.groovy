// Five users in a hundred get the canary, and always the same ones. The user is an attachment, or a header over HTTP.
def lane = routing.percent(invocation.getAttachment('x-user'), 5) ? 'canary' : 'stable'
invokers.findAll { it.url.getParameter('lane', 'stable') == lane }
