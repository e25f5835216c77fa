const live = 'blue';
const idle = 'green';
const colour = invocation.getAttachment('x-preview') == 'true' ? idle : live;
invokers.filter(p => p.url.getParameter('colour') == colour)
