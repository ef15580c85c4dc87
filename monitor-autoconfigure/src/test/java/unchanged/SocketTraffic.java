package unchanged;

import io.netty.buffer.Unpooled;
import io.netty.handler.codec.http.websocketx.BinaryWebSocketFrame;
import io.netty.handler.codec.http.websocketx.TextWebSocketFrame;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.netty.http.client.HttpClient;
import unchanged.Observations.Aspect;

import static unchanged.ApplicationProcess.PATIENCE;

/** WebSockets, opened by a client of HTTP/1.1. */
record SocketTraffic(HttpTraffic http) {

	void run() throws InterruptedException {
		this.http.see(Aspect.REPLIES, "WebSocket", echo());
		this.http.see(Aspect.THREADS, "WebSocket",
				socket("thread")
					.handle((in, out) -> out.sendString(Mono.just("which?")).then().thenMany(in.receive().asString()))
					.blockLast(PATIENCE));
		this.http.readSlowly("WebSocket", "socket", socket("stream").receive().map((bytes) -> bytes.readableBytes()));
		socket("wait").handle((in, out) -> out.sendClose(4002, "leaving")).blockLast(PATIENCE);
		this.http.see(Aspect.CANCELLATION, "WebSocket closed", this.http.note("socket-closed"));
	}

	private Object echo() {
		return socket("echo")
			.handle((in,
					out) -> Flux.mergeSequential(
							in.receiveFrames()
								.map((frame) -> frame.getClass().getSimpleName() + " of "
										+ frame.content()
											.readableBytes()
										+ " bytes, hash " + frame.content().hashCode()),
							in.receiveCloseStatus().map(Object::toString),
							out.sendObject(Flux.just(new TextWebSocketFrame("théière"),
									new BinaryWebSocketFrame(Unpooled.wrappedBuffer(new byte[] { 0, -1 })),
									new TextWebSocketFrame("long ".repeat(10_000))))
								.then()
								.cast(String.class)))
			.collectList()
			.block(PATIENCE);
	}

	private HttpClient.WebsocketSender socket(String name) {
		return this.http.client.websocket().uri("/socket/" + name);
	}

}
