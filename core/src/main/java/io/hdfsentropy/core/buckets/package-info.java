/** Decides which nameservice a Router gives a new file to. */
package io.hdfsentropy.core.buckets;
