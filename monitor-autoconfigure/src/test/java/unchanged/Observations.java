package unchanged;

import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** What was seen of one application, by aspect and then by protocol and subject. */
final class Observations {

	private final Map<Aspect, Map<String, String>> seen = new TreeMap<>();

	/** The endpoint's answer in each context, which is meant to differ. */
	final Set<String> endpoint = new TreeSet<>();

	synchronized void add(Aspect aspect, String subject, Object value) {
		this.seen.computeIfAbsent(aspect, (key) -> new TreeMap<>()).put(subject, value.toString());
	}

	synchronized Map<String, String> of(Aspect aspect) {
		return this.seen.get(aspect);
	}

	enum Aspect {

		REPLIES, THREADS, POOLS, BACK_PRESSURE, CANCELLATION, SHUTDOWN

	}

}
