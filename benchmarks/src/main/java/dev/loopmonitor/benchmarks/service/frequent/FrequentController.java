package dev.loopmonitor.benchmarks.service.frequent;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.sql.SQLException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;

import org.springframework.beans.factory.annotation.Value;
import org.springframework.context.annotation.Profile;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** Each route makes one short call, and answers with its length in nanoseconds. */
@RestController
@Profile(FrequentController.PROFILE)
public class FrequentController {

	public static final String PROFILE = "frequent";

	/** The property that holds PostgreSQL's port on loopback. */
	public static final String DATABASE_PORT = "database.port";

	private static final long LOCK_HELD_NANOS = TimeUnit.MILLISECONDS.toNanos(8);

	private static final long LOCK_FREE_NANOS = TimeUnit.MILLISECONDS.toNanos(2);

	private final byte[] block = new byte[4096];

	private final Object monitor = new Object();

	private final AtomicBoolean contended = new AtomicBoolean();

	private final Timings timings;

	private final Database database;

	private final RandomAccessFile journal;

	FrequentController(Timings timings, @Value("${" + DATABASE_PORT + "}") int port) throws IOException, SQLException {
		this.timings = timings;
		this.database = new Database(port, timings);
		Path file = Files.createTempFile("journal", null);
		// In this mode a write returns only when it has reached the disk.
		this.journal = new RandomAccessFile(file.toFile(), "rws");
		Files.delete(file);
	}

	@GetMapping("/query/{millis}")
	long query(@PathVariable int millis) throws Exception {
		return this.database.query(millis);
	}

	@GetMapping("/r2dbc/{millis}")
	Mono<Long> r2dbc(@PathVariable int millis) {
		return this.database.queryReactively(millis);
	}

	@GetMapping("/elastic/{millis}")
	Mono<Long> elastic(@PathVariable int millis) {
		return Mono.fromCallable(() -> this.database.query(millis)).subscribeOn(Schedulers.boundedElastic());
	}

	@GetMapping("/sleep/{millis}")
	long sleep(@PathVariable int millis) throws Exception {
		return this.timings.time("sleep", () -> ShortCalls.sleep(millis));
	}

	@GetMapping("/lock")
	long lock() throws Exception {
		if (this.contended.compareAndSet(false, true)) {
			Thread owner = new Thread(this::holdLockMostOfTheTime, "lock-owner");
			owner.setDaemon(true);
			owner.start();
		}
		return this.timings.time("lock", () -> ShortCalls.lock(this.monitor, new int[1]));
	}

	private void holdLockMostOfTheTime() {
		while (true) {
			synchronized (this.monitor) {
				LockSupport.parkNanos(LOCK_HELD_NANOS);
			}
			LockSupport.parkNanos(LOCK_FREE_NANOS);
		}
	}

	@GetMapping("/write")
	long write() throws Exception {
		return this.timings.time("write", () -> ShortCalls.write(this.journal, this.block));
	}

	@GetMapping("/compute/{millis}")
	long compute(@PathVariable int millis) throws Exception {
		MessageDigest digest = MessageDigest.getInstance("SHA-256");
		long end = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(millis);
		return this.timings.time("compute", () -> ShortCalls.compute(digest, this.block, end));
	}

}
