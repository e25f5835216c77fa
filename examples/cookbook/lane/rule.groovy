def lane = invocation.getAttachment('x-lane')
def own = invokers.findAll { it.url.getParameter('lane') == lane }
own ?: invokers.findAll { it.url.getParameter('lane') == 'stable' }
