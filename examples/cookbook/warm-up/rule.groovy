def now = System.currentTimeMillis()
def warm = invokers.findAll { now >= it.url.getParameter('timestamp', 0L) + 600000 }
routing.percent(invocation.getAttachment('user'), 20, 'warm-up') ? invokers : warm
