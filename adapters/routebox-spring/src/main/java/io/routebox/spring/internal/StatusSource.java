package io.routebox.spring.internal;

import io.routebox.ConsumerStatus;
import org.springframework.beans.factory.ObjectProvider;

/** A bean of each adapter. An application that calls HTTP and Dubbo has two. */
public interface StatusSource {
  ConsumerStatus status();

  static ConsumerStatus ofAll(ObjectProvider<StatusSource> sources) {
    return ConsumerStatus.merge(sources.stream().map(StatusSource::status).toList());
  }
}
