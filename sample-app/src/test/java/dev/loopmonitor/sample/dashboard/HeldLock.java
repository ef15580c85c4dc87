package dev.loopmonitor.sample.dashboard;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.locks.ReentrantLock;

/**
 * A lock that a named thread holds until this is closed. The test's own thread will not
 * do, because Selenium renames it for each command.
 */
final class HeldLock implements AutoCloseable {

	private final ReentrantLock lock = new ReentrantLock();

	private final ExecutorService owner;

	HeldLock(String ownerName) {
		this.owner = Executors.newSingleThreadExecutor((task) -> new Thread(task, ownerName));
		CompletableFuture.runAsync(this.lock::lock, this.owner).join();
	}

	/** Takes the lock for good, once its owner has let go. */
	void waitFor() {
		this.lock.lock();
	}

	@Override
	public void close() {
		CompletableFuture.runAsync(this.lock::unlock, this.owner).join();
		this.owner.shutdown();
	}

}
