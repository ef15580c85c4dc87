package unchanged;

import java.util.Map;

import org.springframework.web.reactive.handler.SimpleUrlHandlerMapping;
import org.springframework.web.reactive.socket.CloseStatus;
import org.springframework.web.reactive.socket.WebSocketHandler;
import org.springframework.web.reactive.socket.WebSocketMessage;
import org.springframework.web.reactive.socket.WebSocketSession;
import reactor.core.publisher.Mono;

/** The WebSocket routes. */
class Sockets extends SimpleUrlHandlerMapping {

	Sockets(Notes notes) {
		super(Map.<String, WebSocketHandler>of("/socket/echo", Sockets::echo, "/socket/thread", Sockets::thread,
				"/socket/stream", (session) -> stream(session, notes), "/socket/wait",
				(session) -> session.closeStatus()
					.doOnNext((status) -> notes.put("socket-closed", status.toString()))
					.and(session.receive())),
				-1);
	}

	private static Mono<Void> echo(WebSocketSession session) {
		Mono<Void> close = Mono.defer(() -> session.close(new CloseStatus(4001, "enough")));
		return session.receive()
			.map(WebSocketMessage::retain)
			.index()
			.concatMap((message) -> session.send(Mono.just(message.getT2()))
				.then((message.getT1() == 2) ? close : Mono.empty()))
			.then();
	}

	private static Mono<Void> thread(WebSocketSession session) {
		return session.send(session.receive().take(1).map((message) -> session.textMessage(Surroundings.thread())));
	}

	private static Mono<Void> stream(WebSocketSession session, Notes notes) {
		return session
			.send(notes.chunks("socket").map((chunk) -> session.binaryMessage((buffers) -> buffers.wrap(chunk))));
	}

}
