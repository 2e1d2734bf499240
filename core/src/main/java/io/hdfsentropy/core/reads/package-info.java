/** Decides which replica a reader tries first. Start at {@link ReadOrder}. */
package io.hdfsentropy.core.reads;
