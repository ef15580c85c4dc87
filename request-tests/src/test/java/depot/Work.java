package depot;

import java.time.Instant;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;

/** The one line that stalls on every route, and the record of whom it stalled for. */
public final class Work {

	public static final Queue<Planted> PLANTED = new ConcurrentLinkedQueue<>();

	/** The orders that have begun to block. */
	public static final Set<Order> BEGUN = ConcurrentHashMap.newKeySet();

	private Work() {
	}

	static String run(Order order) {
		if (order.millis() > 0) {
			Instant start = Instant.now();
			BEGUN.add(order);
			sleep(order.millis());
			PLANTED.add(new Planted(order, Thread.currentThread().getName(), start, Instant.now()));
		}
		return "done";
	}

	private static void sleep(long millis) {
		try {
			Thread.sleep(millis);
		}
		catch (InterruptedException ex) {
			throw new IllegalStateException(ex);
		}
	}

	/** A stall as the application saw it. */
	public record Planted(Order order, String thread, Instant start, Instant end) {
	}

}
