const lane = invocation.getAttachment('x-lane');
const own = invokers.filter(p => p.url.getParameter('lane') == lane);
own.length > 0 ? own : invokers.filter(p => p.url.getParameter('lane') == 'stable')
