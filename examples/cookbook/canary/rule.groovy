def lane = routing.percent(invocation.getAttachment('user'), 5, 'orders-v2') ? 'canary' : 'stable'
invokers.findAll { it.url.getParameter('lane') == lane }
