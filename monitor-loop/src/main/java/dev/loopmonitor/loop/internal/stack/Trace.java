package dev.loopmonitor.loop.internal.stack;

import java.util.List;

import dev.loopmonitor.loop.internal.recording.RequestRecord;
import org.jspecify.annotations.Nullable;

/**
 * What is kept of one stack.
 *
 * @param sites the frames that could take the blame, the most telling first
 * @param classLoading whether a class was being loaded, linked or initialised
 * @param stack the folded stack
 * @param proof what it shows of a request, or null if its thread was in none
 * @param request the request that started its code, if that is known
 */
public record Trace(List<Site> sites, boolean classLoading, List<String> stack, @Nullable RequestProof proof,
		@Nullable RequestRecord request) {

	public Trace(List<Site> sites, boolean classLoading, List<String> stack) {
		this(sites, classLoading, stack, null, null);
	}

	/** Takes the only request that the thread can have been in while this was taken. */
	public Trace withRequest(@Nullable RequestRecord request) {
		return (request != null && this.proof != null)
				? new Trace(this.sites, this.classLoading, this.stack, this.proof, request) : this;
	}

	public Trace asClassLoading() {
		return new Trace(this.sites, true, this.stack, this.proof, this.request);
	}

	/** Returns this stack's frame in the same method as a site, if it has one. */
	public @Nullable Site find(Site site) {
		for (Site own : this.sites) {
			if (own.isSameMethod(site)) {
				return own;
			}
		}
		return null;
	}

	/**
	 * Returns the request for which a site is proven to work.
	 * @param site one of this stack's sites, or null for all its code
	 */
	public @Nullable RequestRecord ownerOf(@Nullable Site site) {
		if (this.request == null || this.proof == null) {
			return null;
		}
		if (site == null) {
			return this.proof.allOwn() ? this.request : null;
		}
		return (this.proof.ownSites().contains(site) && mayBeHandlerOf(this.request, site.route())) ? this.request
				: null;
	}

	/** A plain callback can run another handler's code with no hand-over to show. */
	private static boolean mayBeHandlerOf(RequestRecord request, @Nullable String handlerRoute) {
		String route = (handlerRoute != null) ? request.description().route() : null;
		if (handlerRoute == null || route == null) {
			return true;
		}
		// A handler lists all its methods and patterns, and a request has one of each.
		String pattern = route.substring(route.indexOf(' ') + 1);
		return handlerRoute.contains(pattern);
	}

	/** Returns a site's route: that of a handler on the stack, or else its request's. */
	public @Nullable String routeOf(@Nullable Site site) {
		if (site != null && site.route() != null) {
			return site.route();
		}
		RequestRecord owner = ownerOf(site);
		return (owner != null) ? owner.description().route() : null;
	}

	/**
	 * Returns the first site, with its route as far as that is known. There must be one.
	 */
	public Site site() {
		Site first = this.sites.get(0);
		return first.withRoute(routeOf(first));
	}

}
