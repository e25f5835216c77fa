def zone = url.getParameter('zone')
def up = invokers.findAll { it.url.getParameter('zone') == zone }
def all = routing.registered().findAll { it.url.getParameter('zone') == zone }
up.size() * 2 < all.size() ? invokers : up
