def lane = routing.lookup('testers', invocation.getAttachment('user'), 'stable')
invokers.findAll { it.url.getParameter('lane') == lane }
