;;; Debugs the current buffer with dape as a user would, and prints what dape showed. -*- lexical-binding: t -*-
(require 'dape)

(defun await (what test)
  (with-timeout (100 (error "Gave up waiting for %s: %s" what (console-text)))
    (while (not (funcall test))
      (accept-process-output nil 0.02))))

(defun console-text ()
  (with-current-buffer "*dape-repl*"
    (buffer-substring-no-properties (point-min) (point-max))))

(defun debug-to (line typed)
  "Stop at LINE, complete and enter TYPED in the console, and run to the end."
  (setq dape-request-timeout 100)
  (goto-char (point-min))
  (forward-line (1- line))
  (dape-breakpoint-toggle)
  (dape (dape--config-eval 'nacre nil))
  (let* ((connection dape--connection)
         (frame (lambda () (dape--current-stack-frame connection))))
    (await "the stop" frame)
    (let ((stopped-at (plist-get (funcall frame) :line)))
      (with-current-buffer "*dape-repl*"
        (goto-char (point-max))
        (insert typed)
        (completion-at-point)
        (comint-send-input))
      (await "the answer" (lambda () (string-match-p "\n42\n" (console-text))))
      (dape-continue connection)
      (await "the end" (lambda () (not (jsonrpc-running-p connection))))
      (princ (json-serialize (list :line stopped-at :console (console-text)))))))
