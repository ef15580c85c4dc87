package dev.loopmonitor.sample.faults;

import java.io.EOFException;
import java.io.IOException;
import java.net.Socket;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

import org.springframework.stereotype.Component;

/**
 * Looks prices up as a JDBC repository would: it takes a connection from a pool, sends a
 * query and blocks until the answer is there. The pool grows to the number of threads
 * that call at once.
 */
@Component
class Prices implements AutoCloseable {

	private static final int TIMEOUT_MILLIS = 10_000;

	private final Queue<Socket> idle = new ConcurrentLinkedQueue<>();

	private final StandInDatabase database;

	Prices(StandInDatabase database) {
		this.database = database;
	}

	int find(int id) throws IOException {
		Socket connection = take();
		try {
			connection.getOutputStream().write(id);
			int price = connection.getInputStream().read();
			if (price < 0) {
				throw new EOFException("The database closed the connection");
			}
			this.idle.add(connection);
			return price;
		}
		catch (IOException ex) {
			connection.close();
			throw ex;
		}
	}

	private Socket take() throws IOException {
		Socket connection = this.idle.poll();
		if (connection == null) {
			connection = this.database.connect();
			connection.setSoTimeout(TIMEOUT_MILLIS);
		}
		return connection;
	}

	@Override
	public void close() throws IOException {
		for (Socket connection : this.idle) {
			connection.close();
		}
	}

}
