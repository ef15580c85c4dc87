package dev.loopmonitor.loop.internal.stack;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

import dev.loopmonitor.loop.internal.stack.Frames.Owner;
import dev.loopmonitor.loop.stall.Attribution;
import dev.loopmonitor.loop.stall.Cause;
import dev.loopmonitor.loop.stall.RouteResolver;
import org.jspecify.annotations.Nullable;

/**
 * Condenses a stack, which can have thousands of frames, into a {@link Trace}. Any thread
 * but a loop's may call it.
 */
public final class TraceReader {

	private static final int MAX_APPLICATION_SITES = 24;

	private static final int MAX_OTHER_SITES = 6;

	private final Frames frames;

	private final RouteResolver routes;

	private final CulpritIds ids;

	public TraceReader(Collection<String> applicationPackages, RouteResolver routes,
			@Nullable ClassLoader classLoader) {
		this.frames = new Frames(applicationPackages);
		this.routes = routes;
		this.ids = new CulpritIds(classLoader);
	}

	public CulpritIds ids() {
		return this.ids;
	}

	public boolean isApplicationClass(String className) {
		return this.frames.ownerOf(new StackTraceElement(className, "", null, -1)) == Owner.APPLICATION;
	}

	/** Returns whom a stall with this one stack would blame. */
	public Attribution attribute(StackTraceElement[] stack, Cause cause) {
		Trace trace = read(stack);
		if (trace.sites().isEmpty()) {
			return new Attribution(null, null, null, null, false, trace.classLoading(), trace.stack());
		}
		Site site = trace.sites().get(0);
		return new Attribution(this.ids.of(site, cause), site.frame(), site.operation(), site.route(),
				site.application(), trace.classLoading(), trace.stack());
	}

	public Trace read(StackTraceElement[] stack) {
		Owner[] owners = new Owner[stack.length];
		boolean classLoading = false;
		for (int i = 0; i < stack.length; i++) {
			owners[i] = this.frames.ownerOf(stack[i]);
			classLoading |= Frames.isClassLoading(stack[i]);
		}
		List<Site> sites = new ArrayList<>();
		addApplicationSites(stack, owners, sites);
		addEntries(stack, owners, Owner.LIBRARY, sites);
		addEntries(stack, owners, Owner.JDK, sites);
		addOperators(stack, sites);
		return new Trace(List.copyOf(sites), classLoading, Folding.fold(stack, owners));
	}

	private void addApplicationSites(StackTraceElement[] stack, Owner[] owners, List<Site> sites) {
		// Beyond the innermost signal lies the code that produced a value, which may be
		// serving another request. Before it, the outermost handler is the one that the
		// framework called.
		int handler = -1;
		String route = null;
		for (int i = 0; i < stack.length && (owners[i] == Owner.APPLICATION || !Frames.isSignal(stack[i])); i++) {
			String found = (owners[i] == Owner.APPLICATION)
					? this.routes.routeOf(stack[i].getClassName(), Frames.declaringMethod(stack[i])) : null;
			if (found != null) {
				handler = i;
				route = found;
			}
		}
		for (int i = 0; i < stack.length && sites.size() < MAX_APPLICATION_SITES; i++) {
			if (owners[i] == Owner.APPLICATION) {
				boolean callsOut = i > 0 && owners[i - 1] != Owner.APPLICATION && !isGenerated(stack[i - 1]);
				addOnce(sites, new Site(stack[i], true, callsOut ? Frames.method(stack[i - 1]) : null,
						(i <= handler) ? route : null));
			}
		}
	}

	/**
	 * Adds the frames by which the plumbing entered other code. Unlike the frames above
	 * them, they stay the same from one sample to the next.
	 */
	private static void addEntries(StackTraceElement[] stack, Owner[] owners, Owner wanted, List<Site> sites) {
		int limit = sites.size() + MAX_OTHER_SITES;
		int entry = -1;
		for (int i = 0; i < stack.length && sites.size() < limit; i++) {
			if (owners[i] == wanted && (entry < 0 || !Frames.isLambda(stack[i]))) {
				entry = i;
			}
			else if (owners[i] == Owner.PLUMBING && entry >= 0) {
				addOnce(sites, new Site(stack[entry], false, otherClassCalled(stack, entry), null));
				entry = -1;
			}
		}
	}

	private static @Nullable String otherClassCalled(StackTraceElement[] stack, int entry) {
		for (int i = entry - 1; i >= 0; i--) {
			if (!stack[i].getClassName().equals(stack[entry].getClassName()) && !isGenerated(stack[i])) {
				return Frames.method(stack[i]);
			}
		}
		return null;
	}

	/** Adds the last resort: a Reactor operator that works for long by itself. */
	private static void addOperators(StackTraceElement[] stack, List<Site> sites) {
		int limit = sites.size() + MAX_OTHER_SITES;
		for (int i = 0; i < stack.length && sites.size() < limit; i++) {
			if (stack[i].getClassName().startsWith("reactor.core.publisher.") && !isGenerated(stack[i])) {
				addOnce(sites, new Site(stack[i], false, null, null));
			}
		}
	}

	private static boolean isGenerated(StackTraceElement frame) {
		return frame.getClassName().contains("$$");
	}

	private static void addOnce(List<Site> sites, Site site) {
		for (Site other : sites) {
			if (other.isSameMethod(site)) {
				return;
			}
		}
		sites.add(site);
	}

}
