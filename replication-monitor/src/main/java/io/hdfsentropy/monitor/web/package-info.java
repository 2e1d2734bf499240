/** Serves the page at /entropy. */
package io.hdfsentropy.monitor.web;
