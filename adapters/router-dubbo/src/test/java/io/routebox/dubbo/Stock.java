package io.routebox.dubbo;

/** A second service of the same providers. It answers with its provider's name. */
public interface Stock {
  String find(String item);
}
