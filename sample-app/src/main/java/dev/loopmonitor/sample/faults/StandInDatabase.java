package dev.loopmonitor.sample.faults;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;

import org.springframework.stereotype.Component;

/**
 * Lets the sample run without a database. It listens on a free loopback port, and answers
 * each byte with the same byte after 3 ms. A connection has a thread, and ends when its
 * client closes it.
 */
@Component
class StandInDatabase implements AutoCloseable {

	private static final long QUERY_MILLIS = 3;

	private final ServerSocket server;

	StandInDatabase() throws IOException {
		this.server = new ServerSocket(0, 0, InetAddress.getLoopbackAddress());
		start(this::accept);
	}

	Socket connect() throws IOException {
		return new Socket(this.server.getInetAddress(), this.server.getLocalPort());
	}

	private void accept() {
		try {
			while (true) {
				Socket connection = this.server.accept();
				start(() -> answer(connection));
			}
		}
		catch (IOException ex) {
			// The application is shutting down.
		}
	}

	private static void answer(Socket connection) {
		try (connection) {
			int query;
			while ((query = connection.getInputStream().read()) >= 0) {
				Thread.sleep(QUERY_MILLIS);
				connection.getOutputStream().write(query);
			}
		}
		catch (IOException ex) {
			// The client has gone.
		}
		catch (InterruptedException ex) {
			Thread.currentThread().interrupt();
		}
	}

	private static void start(Runnable task) {
		Thread thread = new Thread(task, "stand-in-database");
		thread.setDaemon(true);
		thread.start();
	}

	@Override
	public void close() throws IOException {
		this.server.close();
	}

}
