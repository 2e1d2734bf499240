/** Decides how many bytes each node should hold, and when a cluster counts as balanced. */
package io.hdfsentropy.core.balance;
