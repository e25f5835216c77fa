const zone = url.getParameter('zone');
const up = invokers.filter(p => p.url.getParameter('zone') == zone);
const all = routing.registered().filter(p => p.url.getParameter('zone') == zone);
up.length * 2 < all.length ? invokers : up
