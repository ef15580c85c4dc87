package dev.loopmonitor.test.shop;

import java.io.IOException;
import java.math.BigInteger;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.List;

import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Mono;

/** An application with innocent and guilty routes. */
@SpringBootApplication
@RestController
public class Shop {

	private static final List<BigInteger> HUGE = List.of(BigInteger.ONE.shiftLeft(5_000_000));

	@GetMapping("/wait")
	Mono<String> delay(long ms) {
		return Mono.delay(Duration.ofMillis(ms)).thenReturn("done");
	}

	@GetMapping("/item")
	Item item() {
		return new Item("tea", List.of(1, 2));
	}

	@GetMapping("/sleep")
	String sleep(long ms) throws InterruptedException {
		Thread.sleep(ms);
		return "done";
	}

	@GetMapping("/compute")
	String compute(long ms) {
		Work.compute(ms);
		return "done";
	}

	/**
	 * Blocks on a socket as a database's driver does, for a server that never answers.
	 */
	@GetMapping("/query")
	String query(int ms) throws IOException {
		try (ServerSocket database = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
				Socket connection = new Socket(database.getInetAddress(), database.getLocalPort())) {
			connection.setSoTimeout(ms);
			return "unexpected " + connection.getInputStream().read();
		}
		catch (SocketTimeoutException ex) {
			return "done";
		}
	}

	/** Returns at once, and leaves Jackson with a number that is slow to write. */
	@GetMapping("/huge")
	List<BigInteger> huge() {
		return HUGE;
	}

	record Item(String name, List<Integer> sizes) {
	}

}
