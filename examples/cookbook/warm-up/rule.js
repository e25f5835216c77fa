const now = Date.now();
const warm = invokers.filter(p => now >= Number(p.url.getParameter('timestamp', '0')) + 600000);
routing.percent(invocation.getAttachment('user'), 20, 'warm-up') ? invokers : warm
