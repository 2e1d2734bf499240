/** Background threads, signals, and the counting of faults. */
package io.hdfsentropy.support.runtime;
