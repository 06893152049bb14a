package org.mortisetls.core.testing;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.internal.handshake.MessageFilter;
import org.mortisetls.core.internal.spi.ClientHello;
import org.mortisetls.core.internal.spi.ClientHelloSeam;
import org.mortisetls.core.internal.spi.Extensions;
import org.mortisetls.core.internal.spi.Message;
import org.mortisetls.core.internal.spi.MessageType;
import org.mortisetls.core.internal.spi.ServerHello;
import org.mortisetls.core.internal.spi.WireWriter;

/** Makes one of our own ends break a rule, before its message is hashed and sealed. */
public final class Tamper {
  /** An edit that may parse what it edits. */
  public interface Edit<T> {
    T apply(T value) throws TlsException;
  }

  private Tamper() {}

  public static MessageFilter expand(
      MessageType type, Function<Message, List<Message>> replacement) {
    return message -> message.is(type) ? replacement.apply(message) : List.of(message);
  }

  public static MessageFilter message(MessageType type, Edit<Message> edit) {
    return expand(type, message -> List.of(unchecked(edit, message)));
  }

  public static MessageFilter replace(MessageType type, Consumer<WireWriter> body) {
    return message(type, message -> Message.of(type, body));
  }

  public static MessageFilter drop(MessageType type) {
    return expand(type, message -> List.of());
  }

  public static MessageFilter precede(MessageType type, Message extra) {
    return expand(type, message -> List.of(extra, message));
  }

  public static MessageFilter follow(MessageType type, Message extra) {
    return expand(type, message -> List.of(message, extra));
  }

  public static MessageFilter flipLastBit(MessageType type) {
    return message(type, message -> Message.wrap(flipLastBit(message.encoded())));
  }

  public static byte[] flipLastBit(byte[] bytes) {
    byte[] flipped = bytes.clone();
    flipped[flipped.length - 1] ^= 1;
    return flipped;
  }

  public static MessageFilter serverHello(Edit<ServerHello> edit) {
    return hello(false, edit);
  }

  public static MessageFilter retryRequest(Edit<ServerHello> edit) {
    return hello(true, edit);
  }

  private static MessageFilter hello(boolean retry, Edit<ServerHello> edit) {
    return message(
        MessageType.SERVER_HELLO,
        message -> {
          ServerHello hello = ServerHello.parse(message);
          return hello.isRetryRequest() == retry ? edit.apply(hello).message() : message;
        });
  }

  public static Edit<ServerHello> extensions(Consumer<Extensions.Builder> edit) {
    return hello -> hello.withExtensions(edited(hello.extensions(), edit));
  }

  public static MessageFilter encryptedExtensions(Consumer<Extensions.Builder> edit) {
    MessageType type = MessageType.ENCRYPTED_EXTENSIONS;
    return message(
        type,
        message -> Message.of(type, edited(Extensions.read(message.expect(type)), edit)::write));
  }

  public static Extensions edited(Extensions extensions, Consumer<Extensions.Builder> edit) {
    Extensions.Builder builder = extensions.toBuilder();
    edit.accept(builder);
    return builder.build();
  }

  /** Edits a client's hellos before their binders are computed and they are hashed. */
  public static ClientHelloSeam ownHello(UnaryOperator<ClientHello> edit) {
    return (environment, name, port) ->
        completedFuture(
            new ClientHelloSeam.Offer() {
              @Override
              public ClientHello amend(ClientHello hello) {
                return edit.apply(hello);
              }
            });
  }

  /** Edits the client's first hello (number 1) or its second, as it is on the wire. */
  public static UnaryOperator<byte[]> clientHello(int number, Edit<ClientHello> edit) {
    AtomicInteger seen = new AtomicInteger();
    return record -> {
      if (record[0] != 22 || record[5] != 1 || seen.incrementAndGet() != number) {
        return record;
      }
      Message sent = Message.wrap(Arrays.copyOfRange(record, 5, record.length));
      return Link.record(
          22,
          unchecked(message -> edit.apply(ClientHello.parse(message)).message(), sent).encoded());
    };
  }

  private static <T> T unchecked(Edit<T> edit, T value) {
    try {
      return edit.apply(value);
    } catch (TlsException e) {
      throw new AssertionError(e);
    }
  }
}
