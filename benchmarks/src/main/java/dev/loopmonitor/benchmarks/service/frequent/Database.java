package dev.loopmonitor.benchmarks.service.frequent;

import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

import dev.loopmonitor.benchmarks.harness.Postgres;
import io.r2dbc.spi.Connection;
import io.r2dbc.spi.ConnectionFactories;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.netty.resources.LoopResources;

/** Connections to PostgreSQL, all opened at start-up, and a query of a given length. */
final class Database {

	private final Queue<PreparedStatement> idle = new ConcurrentLinkedQueue<>();

	private final Mono<? extends Connection> reactive;

	private final Timings timings;

	Database(int port, Timings timings) throws SQLException {
		this.timings = timings;
		String address = "127.0.0.1:" + port + "/" + Postgres.NAME;
		for (int i = 0; i < LoopResources.DEFAULT_IO_WORKER_COUNT; i++) {
			this.idle.add(DriverManager.getConnection("jdbc:postgresql://" + address, Postgres.NAME, "")
				.prepareStatement("select pg_sleep(?)"));
		}
		this.reactive = Mono
			.from(ConnectionFactories.get("r2dbc:postgresql://" + Postgres.NAME + "@" + address).create())
			.cache();
	}

	/** Queries over JDBC, and returns the length of the call in nanoseconds. */
	long query(int millis) throws Exception {
		PreparedStatement statement = Objects.requireNonNull(this.idle.poll(), "There are more callers than loops.");
		try {
			statement.setDouble(1, sleepSeconds(millis));
			return this.timings.time("query", () -> ShortCalls.query(statement));
		}
		finally {
			this.idle.add(statement);
		}
	}

	/** The same over R2DBC. */
	Mono<Long> queryReactively(int millis) {
		return this.reactive.flatMap((connection) -> {
			long start = System.nanoTime();
			return Flux.from(connection.createStatement("select pg_sleep($1)").bind(0, sleepSeconds(millis)).execute())
				.flatMap((result) -> result.map((row) -> true))
				.then(Mono.fromSupplier(() -> this.timings.add("query", System.nanoTime() - start, 0)));
		});
	}

	/** The server rounds a sleep up to whole milliseconds, so this asks for less. */
	private static double sleepSeconds(int millis) {
		return (millis - 0.5) / 1000;
	}

}
